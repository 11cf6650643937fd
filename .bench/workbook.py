"""Writes the input workbooks."""

from pathlib import Path
from typing import Iterable

import xlsxwriter

Sheets = dict[str, Iterable[Iterable[object]]]


def save(path: Path, book: Sheets) -> None:
    workbook = xlsxwriter.Workbook(path)
    for name, rows in book.items():
        sheet = workbook.add_worksheet(name)
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    workbook.close()
