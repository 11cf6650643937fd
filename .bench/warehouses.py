"""Invented products that share warehouses, as a workbook and as the linear program of SAA."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from highs import Array, Program
from workbook import Sheets

SITES, REGIONS, EACH, WEEKS = 8, 40, 4, 12
CAPPED_SHARE = 0.4  # of its capacity that a rule lets the first warehouse ship now


@dataclass
class Warehouses:
    """The axes are products, regions and then lanes or sites. `orders` has the stages before them, now being first."""

    site: Array
    freight: Array
    price: Array
    volume: Array
    on_hand: Array
    capacity: Array
    mean: Array
    orders: Array

    def lines(self, stage: int) -> list[tuple[str, str, float]]:
        return [(f"P{p}", f"R{i}", q) for (p, i), q in np.ndenumerate(self.orders[stage]) if q]

    def common_sheets(self) -> Sheets:
        """Those that say nothing of the first stage."""
        return {
            "Sites": [("Site", "Capacity"), *((f"S{j}", c) for j, c in enumerate(self.capacity))],
            "Products": [("Product", "Price", "Volume"),
                         *((f"P{p}", *row) for p, row in enumerate(zip(self.price, self.volume)))],
            "On hand": [("Product", "Site", "Quantity"),
                        *((f"P{p}", f"S{j}", q) for (p, j), q in np.ndenumerate(self.on_hand))],
            "Costs": [("Demand", "Site", "Cost"),
                      *((f"R{i}", f"S{j}", self.freight[i, k]) for (i, k), j in np.ndenumerate(self.site))],
            "Scenarios": [("Scenario", "Product", "Demand", "Quantity"),
                          *((f"W{k}", *line) for k in range(1, 1 + WEEKS) for line in self.lines(k))],
        }

    def sheets(self) -> Sheets:
        return {
            **self.common_sheets(),
            "Demand": [("Product", "Demand", "Quantity"), *self.lines(0)],
            "Forecast": [("Demand", "Site", "Share"), *((f"R{i}", f"S{j}", 1) for i, j in enumerate(self.site[:, 0]))],
            "Rules": [("Site", "Max"), ("S0", CAPPED_SHARE * self.capacity[0])],
        }

    def stage(self) -> tuple[Array, Array, Array]:
        """The bids of the lanes, and the matrices that add them up by demand and by product and site."""
        product, region, k = np.indices((len(self.price), REGIONS, EACH)).reshape(3, -1)
        lanes, ones = np.arange(k.size), np.ones(k.size)
        serve = sparse.coo_matrix((ones, (lanes // EACH, lanes)))
        ship = sparse.coo_matrix((ones, (product * SITES + self.site[region, k], lanes)), (self.on_hand.size, k.size))
        return self.price[product] - self.freight[region, k], serve, ship

    def space(self) -> Array:
        """The matrix from the units of each product at each site to the space that they take at each site."""
        return sparse.kron(self.volume[np.newaxis], sparse.eye(SITES))

    def saa(self) -> Program:
        bid, serve, ship = self.stage()
        use = sparse.vstack([ship, self.space() @ ship])
        sharing = sparse.coo_matrix(np.hstack([np.ones((WEEKS, 1)), np.eye(WEEKS)]))
        at_first = np.tile(self.site.ravel() == 0, len(self.price))
        rule = sparse.coo_matrix(np.kron(np.eye(1, 1 + WEEKS), 1.0 * at_first))
        matrix = sparse.vstack([sparse.kron(sparse.eye(1 + WEEKS), serve), sparse.kron(sharing, use), rule])
        limits = np.tile(np.concatenate([self.on_hand.ravel(), self.capacity]), WEEKS)
        room = np.concatenate([self.orders.ravel(), limits, [CAPPED_SHARE * self.capacity[0]]])
        return Program(np.kron([1, *[1 / WEEKS] * WEEKS], bid), matrix, room)


def draw(products: int, random: Any) -> Warehouses:
    """Each region has lanes to its nearest warehouses, which hold one to three and a half weeks of their own sales."""
    miles = np.abs((random.random((REGIONS, 1, 2)) - random.random((SITES, 2))) @ [1, 1j])
    site = np.argsort(miles)[:, :EACH]
    mean = np.outer(np.exp(random.normal(2, 0.8, products)), np.exp(random.normal(0, 0.6, REGIONS)))
    sales = mean @ (0.05 / SITES + (site[:, :1] == np.arange(SITES)))
    volume = 2.0 ** random.integers(-1, 2, products)
    swing = random.normal(0, 0.4, (1 + WEEKS, 1, SITES))[:, :, site[:, 0]]
    return Warehouses(
        site=site, freight=np.round(1 + 3 * np.take_along_axis(miles, site, 1), 2),
        price=np.round(6 + np.exp(random.normal(1.5, 0.7, products)), 2), volume=volume,
        on_hand=np.ceil(sales * random.uniform(1.2, 3.5, sales.shape)),
        capacity=np.ceil(volume @ sales * random.uniform(1.5, 2.4, SITES)),
        mean=mean,
        orders=1.0 * random.poisson(mean * np.exp(swing + random.normal(-0.2, 0.5, (1 + WEEKS, *mean.shape)))))
