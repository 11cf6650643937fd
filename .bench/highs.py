"""Times the HiGHS of SciPy."""

import math
import time
from dataclasses import dataclass
from typing import Any, Iterable

from scipy import optimize

Array = Any  # of numpy, whose stubs are not always installed

LIMIT_REACHED = 1  # a status of linprog


@dataclass
class Program:
    """The most `value` with `matrix` within `room`, and `sums` equal to `totals`."""

    value: Array
    matrix: Array
    room: Array
    sums: Array = None
    totals: Array = None

    def seconds(self, methods: Iterable[str], cut_off: float = math.inf) -> float:
        """The time of the quickest method, or the cut-off if that is less. Set-up is not timed."""
        best, matrix = cut_off, self.matrix.tocsr()
        for method in methods:
            start = time.perf_counter()
            result = optimize.linprog(-self.value, matrix, self.room, self.sums, self.totals, method=method,
                                      options={"time_limit": best})
            best = min(best, time.perf_counter() - start)
            if not result.success and result.status != LIMIT_REACHED:
                raise RuntimeError(f"HiGHS: {result.message}")
        return best
