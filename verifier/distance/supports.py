"""Distances as the fewest dependent columns of a parity-check matrix, by depth-first search.

The work does not grow with the field or the dimension, which suits codes of high rate. A block
code is the case of memory 0.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from verifier.algebra.field import Field
from verifier.algebra.ring import Array
from verifier.distance import estimates, kernels
from verifier.distance.bounds import STEP_COST, Bounds, reserve
from verifier.distance.reasons import Exhaustion, Supercode

_NODE_COST = 25.0
_ROUND_COST = 5e4
_LEAP = 30
"""Go straight to the goal when that costs at most this many times the next weight."""


class NoSupport(Exhaustion):
    kind, method = "supports", "support search"


class SupportSearch:
    """`checks[t]` is the coefficient of D^t. With `blocks`, words are cut to that many blocks.

    Checks that `are_derived` from a generator matrix go into the reason, for the checker to confirm.
    """

    def __init__(self, field: Field, checks: Array, blocks: int | None = None, are_derived: bool = False) -> None:
        self._are_derived = are_derived
        self._field = field
        self._checks = checks
        self._blocks = 1 if len(checks) == 1 else blocks

    @cached_property
    def _closing(self) -> Array:
        """Checks that the last nonzero block meets by itself.

        In a whole word those are the rows' leading coefficients; in a word that is cut off, only the constant rows.
        """
        degrees = np.array([np.flatnonzero(row)[-1] for row in np.count_nonzero(self._checks, axis=2).T], dtype=int)
        rows = np.flatnonzero(degrees == 0) if self._blocks else np.arange(len(degrees))
        return np.asarray(self._checks[degrees[rows], rows][None])

    def cost(self, goal: float) -> float:
        _, r, n = self._checks.shape
        largest = int(goal) - 1
        earlier_blocks = None if self._blocks is None else self._blocks - 1
        nodes = estimates.subsets(n, largest)
        if earlier_blocks != 0:
            for weight in range(1, largest):
                begun = estimates.prefixes(self._field.order, n, r, weight, earlier_blocks, True)
                nodes += begun * estimates.subsets(n, largest - weight)
        return _ROUND_COST + _NODE_COST * nodes

    def steps(self, bounds: Bounds) -> Iterator[float]:
        # Any r + 1 columns are dependent, which gives an upper bound with no word.
        ending = Bounds(upper=1 if self._blocks == 1 else self._closing.shape[1] + 1)
        ending_steps = SupportSearch(self._field, self._closing).steps(ending) if ending.upper > 1 else iter(())
        while True:
            near = self.cost(bounds.goal) <= _LEAP * self.cost(bounds.lower + 1)
            largest = int(bounds.goal - 1 if near else bounds.lower)
            while ending.lower < min(ending.upper, largest):
                yield next(ending_steps)
            yield from self._search(largest, int(ending.lower), bounds)
            reason = NoSupport(largest + 1)
            bounds.exclude_below(largest + 1, Supercode(self._checks, reason) if self._are_derived else reason)
            yield _ROUND_COST

    def _search(self, largest: int, closing: int, bounds: Bounds) -> Iterator[float]:
        kernel = kernels.load("supports")
        span, r, n = self._checks.shape
        columns = np.ascontiguousarray(self._checks.reshape(span * r, n).T)
        width = span * r + largest
        slots = 1 << (span * n - 1).bit_length()
        reserve(8 * largest * slots * width)
        reduced = np.zeros((largest, slots, width), dtype=np.int64)
        stamps = np.full((largest, slots, 2), -1, dtype=np.int64)
        pivots = np.zeros((largest, width), dtype=np.int64)
        latest = np.zeros((largest, largest), dtype=np.int64)
        stack = np.zeros((kernel.STACK_ROWS, largest + 1), dtype=np.int64)
        stack[kernel.POSITION, 0], stack[kernel.END, 0] = -1, n
        cursor = np.zeros(2, dtype=np.int64)
        status = kernel.PAUSED
        while status != kernel.DONE:
            status, nodes = kernel.descend(
                columns, r, self._blocks or 0, (self._field.p, self._field.order, *self._field.tables),
                reduced, stamps, pivots, latest, stack, cursor,
                min(largest, int(bounds.upper) - 1), closing, int(STEP_COST / _NODE_COST),
            )  # fmt: skip
            if status == kernel.FOUND:
                depth = cursor[0]
                positions = stack[kernel.POSITION, : depth + 1]
                word = np.zeros((positions[-1] // n + 1, n), dtype=np.int64)
                word.flat[positions] = [*reduced[depth, positions[-1] % slots, span * r :][:depth], 1]
                bounds.offer(word)
            yield nodes * _NODE_COST
