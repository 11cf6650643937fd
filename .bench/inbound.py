"""Invented purchase orders to place in shared space, as a workbook and as the linear program of SAA."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

import warehouses
from highs import Array, Program
from warehouses import SITES, WEEKS, Warehouses
from workbook import Sheets

WEEKS_BOUGHT = 0.7


@dataclass
class Inbound:
    """The `forecast` is the units to send, by product and site. The network's first stage is not used."""

    network: Warehouses
    stock: Array
    forecast: Array

    def sheets(self) -> Sheets:
        return {
            **self.network.common_sheets(),
            "Stock": [("Product", "Quantity"), *((f"P{p}", q) for p, q in enumerate(self.stock))],
            "Forecast": [("Product", "Site", "Quantity"),
                         *((f"P{p}", f"S{j}", q) for (p, j), q in np.ndenumerate(self.forecast) if q)],
        }

    def saa(self) -> Program:
        """The units sent come first, and then each week's lanes."""
        n, cells, weeks = self.network, self.forecast.size, sparse.eye(WEEKS)
        bid, serve, ship = n.stage()
        matrix = sparse.bmat([[None, sparse.kron(weeks, serve)],
                              [-sparse.vstack([sparse.eye(cells)] * WEEKS), sparse.kron(weeks, ship)],
                              [n.space(), None]])
        free = n.capacity - n.volume @ n.on_hand
        room = np.concatenate([n.orders[1:].ravel(), np.tile(n.on_hand.ravel(), WEEKS), free])
        sent = np.arange(cells)
        sums = sparse.coo_matrix((np.ones(cells), (sent // SITES, sent)), (len(self.stock), matrix.shape[1]))
        return Program(np.concatenate([np.zeros(cells), np.tile(bid / WEEKS, WEEKS)]), matrix, room, sums, self.stock)


def draw(products: int, random: Any) -> Inbound:
    """The warehouses hold under a week of their own sales, and have little more space than the forecast needs."""
    network = warehouses.draw(products, random)
    nearest = network.site[:, :1] == np.arange(SITES)
    sales = network.mean @ (0.05 / SITES + nearest) * np.isin(np.arange(SITES), network.site)
    on_hand = np.ceil(sales * random.uniform(0, 0.8, sales.shape))
    stock = np.ceil(WEEKS_BOUGHT * network.mean.sum(axis=1))
    forecast = sales * (stock / sales.sum(axis=1))[:, np.newaxis]
    capacity = 1 + np.ceil(network.volume @ (on_hand + forecast) * random.uniform(1.02, 1.4, SITES))
    return Inbound(replace(network, on_hand=on_hand, capacity=capacity), stock, forecast)
