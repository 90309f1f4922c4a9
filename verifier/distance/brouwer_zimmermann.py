"""Minimum distance by the Brouwer-Zimmermann algorithm, over any field.

Once every message of weight up to w has been encoded on an information set, each word not yet
seen has more than w nonzero symbols there. Disjoint sets add up; a set that shares s columns with
earlier ones counts s less.
"""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from verifier.algebra.field import Array
from verifier.algebra.matrix import echelon_form
from verifier.distance import estimates, kernels
from verifier.distance.bounds import STEP_COST, Bounds
from verifier.distance.packing import packing_for
from verifier.distance.shapes import Systematic
from verifier.distance.structure import WeightResidues, is_constacyclic, weight_residues

METHOD = "Brouwer-Zimmermann"
_WORD_COST = 0.5
_LEVEL_COST = 1e5
_STRUCTURE_WORTH = 1e6
"""Below this cost, looking for structure takes longer than it saves."""
_MAX_TAIL_WORDS = 1 << 15
"""Keeps the table of tails in the second-level cache."""


class BrouwerZimmermann:
    def __init__(self, code: Systematic) -> None:
        self._code = code
        self._k, self._n = code.generator.shape
        self._sets = [_InformationSet(code)]
        self._unused = code.dual.pivots
        self._levels: dict[int, int] = {}
        """The message weight exhausted on each set."""
        self._use_structure = False

    def cost(self, goal: float) -> float:
        return self._cost(self._plan(goal))

    def steps(self, bounds: Bounds) -> Iterator[float]:
        while True:
            goal = bounds.goal
            for index, weight in self._plan(goal):
                if index == len(self._sets) and not self._add_set():
                    break
                yield from self._sets[index].search(weight, bounds)
                self._levels[index] = weight
                shared = [information_set.shared for information_set in self._sets]
                bounds.exclude_below(self._bound(self._levels, shared), METHOD)
                yield _LEVEL_COST
                if bounds.goal != goal:
                    break
            bounds.exclude_below(self._bound(self._levels, [each.shared for each in self._sets]), METHOD)
            yield 0

    @cached_property
    def _structure(self) -> tuple[bool, WeightResidues]:
        field, generator = self._code.field, self._code.generator
        shifts = is_constacyclic(field, generator, self._code.dual.generator)
        return shifts, weight_residues(field, generator)

    def _bound(self, levels: dict[int, int], shared: list[int]) -> float:
        """The least weight of a word that the given levels have not shown."""
        if self._k in levels.values():
            return math.inf
        bound = sum(max(0, levels.get(i, 0) + 1 - columns) for i, columns in enumerate(shared))
        if not self._use_structure:
            return bound
        shifts, residues = self._structure
        if shifts:
            # Some shift of a word of weight d has at most d*k/n nonzero symbols on the first set.
            bound = max(bound, -(-(levels.get(0, 0) + 1) * self._n // self._k))
        return residues.round_up(bound)

    def _plan(self, goal: float) -> list[tuple[int, int]]:
        """The (set, message weight) pairs to exhaust next: on the first set alone, or on all."""
        shared = [information_set.shared for information_set in self._sets]
        # Sets not built yet are taken to be as good as can be; the plan is redone if one is not.
        expected = shared + [max(0, self._k - left) for left in range(len(self._unused), 0, -self._k)]
        plan = min(self._raise_levels(goal, shared[:1]), self._raise_levels(goal, expected), key=self._cost)
        if not self._use_structure and self._cost(plan) > _STRUCTURE_WORTH:
            self._use_structure = True
            return self._plan(goal)
        return plan

    def _raise_levels(self, goal: float, shared: list[int]) -> list[tuple[int, int]]:
        levels = dict(self._levels)
        built = len(self._sets)
        plan = []
        while self._bound(levels, shared) < goal:
            index = min(range(len(shared)), key=lambda i: max(levels.get(i, 0) + 1, shared[i]))
            levels[index] = levels.get(index, 0) + 1
            plan.append((index, levels[index]))
        # The bound counts on every set, even one with no level to exhaust.
        planned = {index for index, _ in plan}
        missing = [(i, 0) for i in range(built, len(shared)) if i not in planned and shared[i] == 0]
        return plan + missing

    def _cost(self, plan: list[tuple[int, int]]) -> float:
        q = self._code.field.order
        return sum(_LEVEL_COST + _WORD_COST * estimates.messages(q, self._k, w) for _, w in plan)

    def _add_set(self) -> bool:
        """Build the next information set, and tell whether it is as good as the plan expected."""
        field, unused = self._code.field, self._unused
        order = np.array(unused + sorted(set(range(self._n)) - set(unused)))
        reduced, pivots = echelon_form(field, self._code.generator[:, order])
        columns = order[pivots].tolist()
        self._unused = sorted(set(unused) - set(columns))
        fresh = len(unused) - len(self._unused)
        if fresh:
            code = Systematic(field, reduced[:, order.argsort()], columns)
            self._sets.append(_InformationSet(code, shared=self._k - fresh))
        else:
            self._unused = []
        return fresh == min(self._k, len(unused))


class _InformationSet:
    """Encodes the messages of one weight as a prefix of rows, less a precomputed tail of rows."""

    def __init__(self, code: Systematic, shared: int = 0) -> None:
        self.shared = shared
        self._code = code
        self._tails: list[tuple[Array, Array]] = []

    @cached_property
    def _multiples(self) -> Array:
        return packing_for(self._code.field).multiples(self._code.redundancy)

    def search(self, weight: int, bounds: Bounds) -> Iterator[float]:
        if weight < 2:
            bounds.offer(self._code.lightest_row())
            return
        kernel = kernels.load("brouwer_zimmermann")
        size = self._tail_size(weight)
        tails, starts = self._tail_table(size)
        columns = np.ascontiguousarray(tails.T)
        rows = np.arange(weight - size)
        scalars = np.ones_like(rows)
        masks = packing_for(self._code.field).masks
        found = kernel.PAUSED
        while found != kernel.DONE:
            found, words = kernel.scan(
                self._multiples, columns, starts, size, rows, scalars, masks,
                int(bounds.upper) - weight, int(STEP_COST / _WORD_COST),
            )  # fmt: skip
            if found >= 0:
                message = self._code.field.neg_arrays(self._tail_message(size, found))
                message[rows] = scalars
                bounds.offer(self._code.encode(message))
            yield words * _WORD_COST

    def _tail_size(self, weight: int) -> int:
        k, q, words = self._multiples.shape
        size = 1
        while size + 1 < weight and math.comb(k, size + 1) * (q - 1) ** (size + 1) * words <= _MAX_TAIL_WORDS:
            size += 1
        return size

    def _tail_table(self, size: int) -> tuple[Array, Array]:
        """Every sum of `size` scaled rows, and where the sums that start at row i or later begin."""
        k, _, words = self._multiples.shape
        packing = packing_for(self._code.field)
        if not self._tails:
            self._tails.append((np.zeros((1, words), dtype=np.uint64), np.zeros(k + 1, dtype=np.int64)))
        while len(self._tails) <= size:
            shorter, starts = self._tails[-1]
            parts = [packing.sums(self._multiples[i, 1:], shorter[starts[i + 1] :]) for i in range(k)]
            self._tails.append((np.concatenate(parts), np.cumsum([0, *map(len, parts)])))
        return self._tails[size]

    def _tail_message(self, size: int, index: int) -> Array:
        message = np.zeros(len(self._multiples), dtype=np.int64)
        for rows in range(size, 0, -1):
            starts = self._tails[rows][1]
            shorter, shorter_starts = self._tails[rows - 1]
            row = int(np.searchsorted(starts, index, side="right")) - 1
            scalar, index = divmod(index - starts[row], len(shorter) - shorter_starts[row + 1])
            index += shorter_starts[row + 1]
            message[row] = scalar + 1
        return message
