"""Times hedgeplan beside HiGHS, LEMON and itself at a tenth of the size, and prints the table of docs/figures.md.

It needs Go, and Debian's python3-scipy, python3-xlsxwriter and time; the case `lemon` needs g++ and liblemon-dev.
All its data is invented.
"""

import argparse
import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, NamedTuple, Union

import numpy as np

import inbound
import lanes
import shapes
import timing
import transport
import warehouses
import workbook
from timing import Cost, report

CUT_OFF = 120.0  # seconds given to HiGHS on one product
PRODUCTS = 200  # that share the sites
FLOOR_STEP = 0.02  # above the figure that a plan has anyway, to make a floor bind
KINDS = ("adwords", "vertex-weighted", "unweighted", "both-limits")
SIZES = {  # sites, demands, lanes for each demand, scenarios
    "small": (100, 12_500, 8, 0),
    "large": (500, 125_000, 8, 0),
    "wide": (10_000, 20_000, 5, 0),
    "scenarios": (20, 500, 8, 50),
}


class Shared(NamedTuple):
    """Products that share the sites, and the option that sets their floor."""

    draw: Callable[[int, Any], Union[warehouses.Warehouses, inbound.Inbound]]
    floor: str


SHARED = {"network": Shared(warehouses.draw, "--robustness"), "inbound": Shared(inbound.draw, "--sales-floor")}


@dataclass
class Bench:
    """A folder with the program and one workbook."""

    folder: Path
    scale: float

    @property
    def book(self) -> Path:
        return self.folder / "week.xlsx"

    def command(self, verb: str, *options: str) -> list[str]:
        return [str(self.folder / "hedgeplan"), verb, str(self.book), *options]

    def save(self, sheets: workbook.Sheets) -> None:
        workbook.save(self.book, sheets)

    def plan(self, *options: str, repeats: int = 1) -> Cost:
        return timing.run(self.command("plan", *options), repeats)

    def scaled(self, count: int, least: int = 3) -> int:
        return max(least, round(self.scale * count))

    def size(self, name: str) -> tuple[int, int, int, int]:
        sites, demands, each, scenarios = SIZES[name]
        return self.scaled(sites, each), self.scaled(demands), each, scenarios


def seeded() -> Any:
    return np.random.default_rng(1)


def one_product(bench: Bench, case: str) -> None:
    random, plain = seeded(), 0.0
    for kind in KINDS:
        network = lanes.draw(kind, bench.size(case), random)
        bench.save(lanes.sheets([network]))
        ours = bench.plan(*([] if len(network.later) else ["--quick"]), repeats=3 if case == "small" else 1)
        if kind == "adwords":
            plain = ours.seconds
            report(case, kind, ours, "HiGHS", lanes.program(network).seconds(["highs-ipm", "highs-ds"], CUT_OFF))
        else:
            report(case, kind, ours, "adwords", plain)


def separate_products(bench: Bench, case: str) -> None:
    random = seeded()
    bench.save(lanes.sheets([lanes.draw("adwords", (6, 30, 4, 12), random) for _ in range(bench.scaled(2000))]))
    report(case, "adwords", bench.plan())


def shared_sites(bench: Bench, case: str) -> None:
    products = SHARED[case].draw(bench.scaled(PRODUCTS), seeded())
    bench.save(products.sheets())
    theirs = products.saa().seconds(["highs-ipm"])  # its simplex method is the slower at this size
    free = json.loads(subprocess.check_output(bench.command("plan", "--quick", "--json"), stderr=subprocess.DEVNULL))
    floor = free["products"][0]["certified"]["robustness"] + FLOOR_STEP
    report(case, "`--quick`", bench.plan("--quick"), "HiGHS", theirs)
    report(case, "a floor that binds", bench.plan("--quick", SHARED[case].floor, f"{floor:.2f}"), "HiGHS", theirs)
    report(case, "full", bench.plan(), "HiGHS", theirs)


def no_scenarios(bench: Bench, case: str) -> None:
    """On both sides of the size from which products are solved apart."""
    for products in (400, 1200):
        sheets = dict(warehouses.draw(bench.scaled(products), seeded()).sheets())
        del sheets["Scenarios"]
        bench.save(sheets)
        for policy in ("hedged", "tailored"):
            report(case, f"{bench.scaled(products):,} products, {policy}", bench.plan("--quick", "--policy", policy))


def tenfold(case: str, count: int, noun: str, measure: Callable[[int], Cost]) -> None:
    fewer = measure(count)
    report(case, f"{10 * count:,} {noun}", measure(10 * count), f"{count:,} {noun}", fewer.seconds)


def more_products(bench: Bench, case: str) -> None:
    def measure(products: int) -> Cost:
        bench.save(SHARED[case.removesuffix("-growth")].draw(products, seeded()).sheets())
        return bench.plan("--quick")

    tenfold(case, bench.scaled(PRODUCTS), "products", measure)


def more_sites(bench: Bench, case: str) -> None:
    shape = shapes.SHAPES[case]

    def measure(sites: int) -> Cost:
        bench.save(shape.draw(sites, seeded()))
        return bench.plan(*shape.options, repeats=3)

    tenfold(case, bench.scaled(shape.sites), "sites", measure)


def lemon(bench: Bench, case: str) -> None:
    programs = transport.build(bench.folder)
    for size in ("small", "large", "wide"):
        ours, theirs = transport.seconds(programs, lanes.draw("edge-weighted", bench.size(size), seeded()))
        report(case, size, Cost(ours), "LEMON", theirs)


def reading(bench: Bench, case: str) -> None:
    bench.save(lanes.sheets([lanes.draw("adwords", bench.size("large"), seeded())]))
    report(case, "`check`", timing.run(bench.command("check"), 9), "inflating", timing.inflate_seconds(bench.book))


CASES: dict[str, Callable[[Bench, str], None]] = {
    **dict.fromkeys(SIZES, one_product),
    "products": separate_products,
    **dict.fromkeys(SHARED, shared_sites),
    "network-now": no_scenarios,
    **{f"{name}-growth": more_products for name in SHARED},
    **dict.fromkeys(shapes.SHAPES, more_sites),
    "lemon": lemon,
    "reading": reading,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(CASES)} (default: all)")
    parser.add_argument("--scale", type=float, default=1, help="multiply the sizes, such as by 0.05 for a trial")
    arguments = parser.parse_args()
    unknown = [case for case in arguments.cases if case not in CASES]
    if unknown:
        parser.error(f"there is no case {unknown[0]}; the cases are {', '.join(CASES)}")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["go", "build", "-o", folder, "."], check=True, cwd=Path(__file__).resolve().parent.parent)
        print(timing.HEADER)
        for case in arguments.cases or CASES:
            CASES[case](Bench(Path(folder), arguments.scale), case)


if __name__ == "__main__":
    main()
