"""Times one transportation problem in greedy/main.go and in lemon.cpp.

Each reads whole numbers: the counts of sites, demands and lanes; the capacities; the quantities; and each lane's
demand, site and bid. Each prints the optimum, and the least processor seconds of several solves.
"""

import subprocess
from pathlib import Path

import numpy as np

from lanes import Network

HERE = Path(__file__).resolve().parent
TURNS = 3
BID_UNITS = 1000  # make the bids whole, as LEMON needs


def build(folder: Path) -> tuple[Path, Path]:
    """Our program and LEMON's."""
    ours, theirs = folder / "greedy", folder / "lemon"
    subprocess.run(["go", "build", "-o", ours, "./greedy"], check=True, cwd=HERE)
    subprocess.run(["g++", "-O2", "-o", theirs, "lemon.cpp"], check=True, cwd=HERE)
    return ours, theirs


def text(n: Network) -> str:
    capacity = n.limits["Capacity"]
    demand = np.indices(n.site.shape)[0]
    lanes = np.stack([demand, n.site, np.round(BID_UNITS * n.bid)], axis=-1)
    numbers = np.concatenate([[len(capacity), len(n.quantity), n.site.size], capacity, n.quantity, lanes.ravel()])
    return "\n".join(map(str, numbers.astype(int)))


def seconds(programs: tuple[Path, Path], network: Network) -> tuple[float, float]:
    """The least time of each program, over a few turns. They must agree on the optimum."""
    problem, times = text(network), []
    for _ in range(TURNS):
        ours, theirs = (subprocess.check_output([program], input=problem, text=True).split() for program in programs)
        if ours[0] != theirs[0]:
            raise RuntimeError(f"our optimum is {ours[0]}, and LEMON's {theirs[0]}")
        times.append((float(ours[1]), float(theirs[1])))
    return min(ours for ours, _ in times), min(theirs for _, theirs in times)
