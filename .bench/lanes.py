"""Invented products with sites of their own and random lanes, as a workbook and as a linear program."""

from dataclasses import dataclass
from typing import Any, Iterable, Iterator

import numpy as np
from scipy import sparse

from highs import Array, Program
from workbook import Sheets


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


def program(n: Network) -> Program:
    """The greedy first stage or, with scenarios, SAA."""
    lanes, stages = np.arange(n.site.size), 1 + len(n.later)
    per_unit = {"Capacity": np.ones(lanes.size), "Budget": n.bid.ravel()}
    use = sparse.vstack([sparse.coo_matrix((per_unit[name], (n.site.ravel(), lanes)), (len(limit), lanes.size))
                         for name, limit in n.limits.items()])
    serve = sparse.coo_matrix((np.ones(lanes.size), (lanes // n.site.shape[1], lanes)))
    sharing = np.hstack([np.ones((stages - 1, 1)), np.eye(stages - 1)]) if stages > 1 else np.ones((1, 1))
    matrix = sparse.vstack([sparse.kron(sparse.eye(stages), serve), sparse.kron(sparse.coo_matrix(sharing), use)])
    room = np.concatenate([n.quantity, n.later.ravel(), np.tile(np.concatenate([*n.limits.values()]), len(sharing))])
    value = np.kron([1, *[1 / len(sharing)] * (stages - 1)], n.bid.ravel())
    return Program(value, matrix, room)
