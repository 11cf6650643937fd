"""Times whole hedgeplan runs beside HiGHS on one of their linear programs, and prints the table of docs/figures.md.

Run it from the repository: /usr/bin/python3 .bench/peer.py [CASE ...]
It needs Go, and Debian's python3-scipy, python3-xlsxwriter and time. All its data is invented.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Iterator

import numpy as np
import xlsxwriter
from scipy import optimize, sparse

import warehouses

Array = Any  # of numpy, whose stubs are not always installed
Sheets = dict[str, Iterable[Iterable[object]]]

CUT_OFF = 120.0  # seconds given to HiGHS
KINDS = ("adwords", "vertex-weighted", "unweighted", "both-limits")
SHAPES = {  # sites, demands, lanes for each demand, scenarios
    "small": (100, 12_500, 8, 0),
    "large": (500, 125_000, 8, 0),
    "wide": (10_000, 20_000, 5, 0),
    "scenarios": (20, 500, 8, 50),
}


@dataclass
class Network:
    """One product. The rows of `site` and `bid` are its demands, and those of `later` its scenarios."""

    site: Array
    bid: Array
    quantity: Array
    later: Array
    limits: dict[str, Array]
    level: Array


def draw(kind: str, shape: tuple[int, int, int, int], random: Any) -> Network:
    """Log-normal bids and quantities, with limits around an even split, of which some bind and some do not."""
    sites, demands, each, scenarios = shape
    site = np.stack([random.choice(sites, each, replace=False) for _ in range(demands)])
    site_spread = 0.0 if kind == "unweighted" else 0.5
    lane_spread = 0.0 if kind in ("unweighted", "vertex-weighted") else 0.4
    bid = np.exp(random.normal(0, site_spread, sites)[site] + random.normal(0, lane_spread, site.shape))
    bid = np.ceil(1000 * bid) / 1000
    quantity = np.ceil(np.exp(random.normal(3, 1, demands)))
    roominess = (6.5 if scenarios else 4.5) * random.uniform(0.2, 1, sites) ** 2

    def limit(per_unit: Array) -> Array:
        load = np.zeros(sites)
        np.add.at(load, site, per_unit * quantity[:, np.newaxis] / each)
        return 1 + np.ceil(roominess * load)

    limits = {} if kind == "adwords" else {"Capacity": limit(np.ones(site.shape))}
    if kind in ("adwords", "both-limits"):
        limits["Budget"] = limit(bid)
    regional = random.normal(0, 0.7, (scenarios, sites))[:, site[:, 0]]
    later = np.floor(quantity * np.exp(regional + random.normal(-0.7, 0.6, (scenarios, demands))))
    level = np.round(np.clip(random.uniform(-1 / 3, 4 / 3, sites), 0, 1), 2)
    return Network(site, bid, quantity, later, limits, level)


def sheets(networks: list[Network]) -> Sheets:
    """The workbook of the networks, with a Product column if there are several."""

    def table(header: list[str], rows: Any) -> Iterator[Iterable[object]]:
        skip = 1 if len(networks) == 1 else 0
        yield ["Product", *header][skip:]
        for p, network in enumerate(networks):
            for row in rows(network):
                yield [f"P{p}", *row][skip:]

    book: Sheets = {
        "Sites": table(["Site", *networks[0].limits],
                       lambda n: ((f"S{j}", *row) for j, row in enumerate(zip(*n.limits.values())))),
        "Demand": table(["Demand", "Quantity"], lambda n: ((f"D{i}", q) for i, q in enumerate(n.quantity))),
        "Bids": table(["Demand", "Site", "Bid"],
                      lambda n: ((f"D{i}", f"S{j}", n.bid[i, k]) for (i, k), j in np.ndenumerate(n.site))),
        "Forecast": table(["Site", "Level"], lambda n: ((f"S{j}", a) for j, a in enumerate(n.level))),
    }
    if len(networks[0].later):
        book["Scenarios"] = table(["Scenario", "Demand", "Quantity"],
                                  lambda n: ((f"W{k}", f"D{i}", q) for (k, i), q in np.ndenumerate(n.later)))
    return book


def save(path: Path, book: Sheets) -> None:
    workbook = xlsxwriter.Workbook(path)
    for name, rows in book.items():
        sheet = workbook.add_worksheet(name)
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    workbook.close()


def highs_seconds(n: Network) -> float:
    """The quicker of HiGHS's two methods on the greedy first stage or, with scenarios, on SAA. Set-up is not timed."""
    lanes, stages = np.arange(n.site.size), 1 + len(n.later)
    per_unit = {"Capacity": np.ones(lanes.size), "Budget": n.bid.ravel()}
    use = sparse.vstack([sparse.coo_matrix((per_unit[name], (n.site.ravel(), lanes)), (len(limit), lanes.size))
                         for name, limit in n.limits.items()])
    serve = sparse.coo_matrix((np.ones(lanes.size), (lanes // n.site.shape[1], lanes)))
    sharing = np.hstack([np.ones((stages - 1, 1)), np.eye(stages - 1)]) if stages > 1 else np.ones((1, 1))
    matrix = sparse.vstack([sparse.kron(sparse.eye(stages), serve), sparse.kron(sparse.coo_matrix(sharing), use)])
    room = np.concatenate([n.quantity, n.later.ravel(), np.tile(np.concatenate([*n.limits.values()]), len(sharing))])
    value = np.kron([1, *[1 / len(sharing)] * (stages - 1)], n.bid.ravel())
    return solve_seconds(value, matrix, room, ("highs-ipm", "highs-ds"))


def solve_seconds(value: Array, matrix: Array, room: Array, methods: Iterable[str]) -> float:
    best, matrix = CUT_OFF, matrix.tocsr()
    for method in methods:
        start = time.perf_counter()
        optimize.linprog(-value, A_ub=matrix, b_ub=room, method=method, options={"time_limit": best})
        best = min(best, time.perf_counter() - start)
    return best


def run(command: list[str], repeats: int) -> tuple[float, float]:
    """The median seconds of a whole process, and its peak megabytes."""
    seconds, peak = [], 0.0
    for _ in range(repeats):
        start = time.perf_counter()
        # GNU time reports the peak, since a child of this large process would be charged with its memory.
        done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], check=True, capture_output=True, text=True)
        seconds.append(time.perf_counter() - start)
        peak = max(peak, int(done.stderr.split()[-1]) * 1024 / 1e6)
    return float(np.median(seconds)), peak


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


def report(case: str, what: str, ours: tuple[float, float], peer: str = "", theirs: float = 0) -> None:
    beside = f"{peer} {theirs:.2f} s | {ours[0] / theirs:.2f}" if peer else " | "
    print(f"| {case} | {what} | {ours[0]:.2f} s | {ours[1]:.0f} MB | {beside} |", flush=True)


def measure_network(program: str, path: Path, random: Any) -> None:
    network = warehouses.draw(200, random)
    save(path, network.sheets())
    theirs = solve_seconds(*network.saa(), ["highs-ipm"])  # its simplex method is the slower at this size
    plan = [program, "plan", str(path)]
    free = json.loads(subprocess.check_output([*plan, "--quick", "--json"]))["products"][0]["certified"]["robustness"]
    report("network", "`--quick`", run([*plan, "--quick"], 1), "HiGHS", theirs)
    report("network", "a floor that binds", run([*plan, "--quick", "-r", f"{free + 0.02:.2f}"], 1), "HiGHS", theirs)
    report("network", "full", run(plan, 1), "HiGHS", theirs)


def measure(case: str, program: str, path: Path) -> None:
    random = np.random.default_rng(1)
    if case == "network":
        measure_network(program, path, random)
        return
    if case == "products":
        save(path, sheets([draw("adwords", (6, 30, 4, 12), random) for _ in range(2000)]))
        report(case, "adwords", run([program, "plan", str(path)], 1))
        return
    if case == "reading":
        save(path, sheets([draw("adwords", SHAPES["large"], random)]))
        report(case, "`check`", run([program, "check", str(path)], 9), "inflating", inflate_seconds(path))
        return
    plain = 0.0
    for kind in KINDS:
        network = draw(kind, SHAPES[case], random)
        save(path, sheets([network]))
        quick = [] if len(network.later) else ["--quick"]
        ours = run([program, "plan", str(path), *quick], 3 if case == "small" else 1)
        if kind != "adwords":
            report(case, kind, ours, "adwords", plain)
            continue
        plain = ours[0]
        report(case, kind, ours, "HiGHS", highs_seconds(network))


def main() -> None:
    known = [*SHAPES, "products", "network", "reading"]
    cases = sys.argv[1:] or known
    if not set(cases) <= set(known):
        sys.exit(f"{__doc__}The cases are: {', '.join(known)}.")
    with tempfile.TemporaryDirectory() as folder:
        program = os.path.join(folder, "hedgeplan")
        subprocess.run(["go", "build", "-o", program, "."], check=True, cwd=Path(__file__).resolve().parent.parent)
        print("| case | run | time | memory | beside | ratio |\n| --- | --- | --- | --- | --- | --- |")
        for case in cases:
            measure(case, program, Path(folder, "week.xlsx"))


if __name__ == "__main__":
    main()
