"""Invented workbooks with many ties or very uneven lanes, on which the time may grow faster than the sites."""

from typing import Any, Callable, Iterable, NamedTuple

import numpy as np

from highs import Array
from workbook import Sheets

WEEKS = 12


def named(header: tuple[str, ...], prefix: str, *columns: Array) -> list[tuple[object, ...]]:
    return [header, *((f"{prefix}{k}", *row) for k, row in enumerate(zip(*columns)))]


def bids(sites_of: Iterable[Iterable[int]]) -> list[tuple[str, str]]:
    """The lanes of each demand, which earn their site's Value."""
    return [("Demand", "Site"), *((f"D{i}", f"S{j}") for i, sites in enumerate(sites_of) for j in sites)]


def any_three(sites: int, demands: int, random: Any) -> list[Array]:
    return [random.choice(sites, 3, replace=False) for _ in range(demands)]


class Market:
    """Log-normal quantities, and sites that have half as much again between them."""

    def __init__(self, sites: int, demands: int, random: Any) -> None:
        self.quantity = np.ceil(np.exp(random.normal(3, 1, demands)))
        self.capacity = 1 + np.ceil(random.uniform(0.5, 2.5, sites) * self.quantity.sum() / sites)
        self.value = random.integers(100, 500, sites) / 100
        self.level = random.integers(0, 101, sites) / 100
        self.share = random.dirichlet([3] * sites)

    def sites(self) -> Sheets:
        return {"Sites": named(("Site", "Capacity", "Value"), "S", self.capacity, self.value)}

    def shares(self) -> Sheets:
        return {"Forecast": named(("Site", "Share"), "S", self.share)}

    def orders(self) -> Sheets:
        return {**self.sites(), "Demand": named(("Demand", "Quantity"), "D", self.quantity),
                "Forecast": named(("Site", "Level"), "S", self.level)}

    def stock(self) -> Sheets:
        return {**self.sites(), **self.shares(), "Stock": [["Quantity"], [self.capacity.sum() // 2]]}


def hub(sites: int, random: Any) -> Sheets:
    """Each demand has a site of its own and the hub, at equal bids."""
    market = Market(sites, sites - 1, random)
    market.capacity[0], market.value[:] = 10 * sites, 1
    return {**market.orders(), "Bids": bids((0, own) for own in range(1, sites))}


def all_open(sites: int, random: Any) -> Sheets:
    """200 demands can go to every site."""
    return Market(sites, 200, random).orders()


def ring(sites: int, random: Any) -> Sheets:
    """Each demand lies between two neighbours, at equal bids."""
    market = Market(sites, sites, random)
    market.value[:] = 1
    return {**market.orders(), "Bids": bids((j, (j + 1) % sites) for j in range(sites))}


def by_share(sites: int, random: Any) -> Sheets:
    """The forecast is each site's share of all demand."""
    market = Market(sites, 2 * sites, random)
    return {**market.orders(), **market.shares(), "Bids": bids(any_three(sites, 2 * sites, random))}


def by_lane(sites: int, random: Any) -> Sheets:
    """The forecast sends each demand down its first lane, and all bids are equal."""
    market, sites_of = Market(sites, 2 * sites, random), any_three(sites, 2 * sites, random)
    market.value[:] = 1
    forecast = named(("Demand", "Site", "Quantity"), "D", [f"S{own[0]}" for own in sites_of], market.quantity)
    return {**market.orders(), "Bids": bids(sites_of), "Forecast": forecast}


def stock(sites: int, random: Any) -> Sheets:
    """One product's stock fills half the space."""
    return {**Market(sites, 2 * sites, random).stock(), "Bids": bids(any_three(sites, 2 * sites, random))}


def stores(sites: int, random: Any) -> Sheets:
    """The same, with scenarios."""
    market = Market(sites, 4 * sites, random)
    later = np.floor(market.quantity * np.exp(random.normal(-0.5, 0.6, (WEEKS, 4 * sites))))
    return {**market.stock(), "Bids": bids(any_three(sites, 4 * sites, random)),
            "Scenarios": [("Scenario", "Demand", "Quantity"),
                          *((f"W{k}", f"D{i}", q) for (k, i), q in np.ndenumerate(later))]}


def thin(sites: int, random: Any) -> Sheets:
    """Five products for each site share the space, and each has one lane."""
    products = range(5 * sites)
    return {"Sites": named(("Site", "Capacity"), "S", np.full(sites, 100)),
            "Stock": named(("Product", "Quantity"), "P", np.full(len(products), 5)),
            "Bids": [("Product", "Demand", "Site"), *((f"P{k}", "D", f"S{k % sites}") for k in products)],
            "Scenarios": [("Scenario", "Product", "Demand", "Quantity"),
                          *((f"W{w}", f"P{k}", "D", random.integers(1, 10)) for w in range(WEEKS) for k in products)]}


class Shape(NamedTuple):
    draw: Callable[[int, Any], Sheets]
    sites: int  # of the smaller workbook
    options: tuple[str, ...] = ("--quick",)


SHAPES = {
    "hub": Shape(hub, 5000),
    "open": Shape(all_open, 400),
    "ring": Shape(ring, 2000),
    "by-share": Shape(by_share, 1000),
    "by-lane": Shape(by_lane, 1000),
    "stock": Shape(stock, 1500),
    "thin": Shape(thin, 400),
    "stores": Shape(stores, 30, ()),
}
