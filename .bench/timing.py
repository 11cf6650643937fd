"""Times whole processes, and prints the rows of the table."""

import subprocess
import time
import zipfile
from pathlib import Path
from typing import NamedTuple, Optional

import numpy as np

HEADER = "| case | run | time | memory | beside | ratio |\n| --- | --- | --- | --- | --- | --- |"


class Cost(NamedTuple):
    seconds: float
    megabytes: Optional[float] = None


def run(command: list[str], repeats: int) -> Cost:
    """The median seconds of a whole process, and its peak megabytes."""
    seconds, peak = [], 0.0
    for _ in range(repeats):
        start = time.perf_counter()
        # GNU time reports the peak, since a child of this large process would be charged with its memory.
        done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], check=True, capture_output=True, text=True)
        seconds.append(time.perf_counter() - start)
        peak = max(peak, int(done.stderr.split()[-1]) * 1024 / 1e6)
    return Cost(float(np.median(seconds)), peak)


def inflate_seconds(path: Path) -> float:
    """The median time that zlib needs for the largest sheet."""
    seconds = []
    with zipfile.ZipFile(path) as archive:
        largest = max(archive.infolist(), key=lambda part: part.file_size)
        for _ in range(5):
            start = time.perf_counter()
            with archive.open(largest) as part:
                while part.read(1 << 20):
                    pass
            seconds.append(time.perf_counter() - start)
    return float(np.median(seconds))


def report(case: str, what: str, ours: Cost, peer: str = "", theirs: float = 0) -> None:
    memory = "" if ours.megabytes is None else f"{ours.megabytes:.0f} MB"
    beside = f"{peer} {theirs:.3g} s | {ours.seconds / theirs:.2f}" if peer else " | "
    print(f"| {case} | {what} | {ours.seconds:.3g} s | {memory} | {beside} |", flush=True)
