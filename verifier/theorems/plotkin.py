"""The (u | u + v) construction, and its form with s blocks, which gives the Reed-Muller codes over any field.

Cut a word into s blocks, and write block x as c_0 + c_1 x + ... + c_(s-1) x^(s-1). If c_i is the last that is not
zero, then each of its nonzero positions is nonzero in at least s - i blocks. That holds for every code.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from verifier import budget
from verifier.algebra.field import Field
from verifier.algebra.matrix import echelon_form, inverse, multiply
from verifier.algebra.ring import Array
from verifier.distance.bounds import Bounds, Successors, hamming_weight
from verifier.distance.composite import Composite
from verifier.distance.reasons import Reason
from verifier.distance.shapes import Systematic
from verifier.theorems.base import Begin, Construction, TheoremReason, by_methods

_MOST_BLOCKS = 128
"""Enough for a Reed-Muller code in two variables of the greatest length. The change of basis is cubic in it."""


@dataclass(frozen=True)
class Plotkin(TheoremReason):
    """With no `reasons`, each part is cut again in the same way, for as long as its length allows."""

    kind, method = "u|u+v", "(u | u + v) construction"
    blocks: int
    reasons: Sequence[Reason] | None

    def clause(self) -> str:
        form = f" with {self.blocks} blocks" * (self.blocks > 2)
        rest = ", applied again to each part" if self.reasons is None else by_methods(self.reasons)
        return f"by the {self.method}{form}{rest}"


class _Cut:
    def __init__(self, field: Field, blocks: int) -> None:
        self.field, self.blocks = field, blocks
        self._powers: Array = np.array(
            [[field.power(x, i) for i in range(blocks)] for x in range(blocks)], dtype=field.dtype
        )
        self._interpolation = inverse(field, self._powers)
        self._repeated: dict[object, tuple[float, Array | None]] = {}

    def parts(self, code: Systematic) -> list[Systematic]:
        """For each i, the c_i of the words whose later coefficients are zero."""
        assert self._interpolation is not None
        if code.has_high_rate:
            # The checks of part i are the checks on the coefficients that leave the earlier ones out.
            return [part.dual for part in self._graded(code.dual.generator, self._powers.T)]
        return self._graded(code.generator, self._interpolation[::-1])[::-1]

    def _graded(self, rows: Array, change: Array) -> list[Systematic]:
        """After a change of basis among the blocks: each block of the words that are zero on those before it."""
        count, width = len(rows), rows.shape[1] // self.blocks
        by_block = rows.reshape(count, self.blocks, width).transpose(1, 0, 2).reshape(self.blocks, count * width)
        changed = multiply(self.field, change, by_block).reshape(self.blocks, count, width)
        reduced, pivots = echelon_form(self.field, changed.transpose(1, 0, 2).reshape(rows.shape))
        block_of, place = np.divmod(np.array(pivots, dtype=np.int64), width)
        return [
            Systematic(self.field, reduced[block_of == i, i * width : (i + 1) * width], place[block_of == i].tolist())
            for i in range(self.blocks)
        ]

    def bound(self, distances: Sequence[float]) -> float:
        return min((self.blocks - i) * distance for i, distance in enumerate(distances))

    def lifted(self, words: Sequence[Array | None]) -> Iterator[Array]:
        """Each part's word times a polynomial with as many roots as it can have. The code need not contain it."""
        values = self._powers[:, :1]
        for i, word in enumerate(words):
            if word is not None:
                yield self.field.mul_arrays(values, word).reshape(1, -1)
            values = self.field.mul_arrays(values, self.field.add_arrays(self._powers[:, 1:2], self.field.neg(i)))

    def repeated(self, code: Systematic) -> tuple[float, Array | None]:
        """The bound from cutting again and again, and a light word."""
        if not code.dimension:
            return math.inf, None
        if code.length % self.blocks or not code.others:
            return 1, code.lightest_row()
        if code.key not in self._repeated:
            budget.check()
            self._repeated[code.key] = self.repeated_on(code, self.parts(code))
        return self._repeated[code.key]

    def repeated_on(self, code: Systematic, parts: Sequence[Systematic]) -> tuple[float, Array]:
        distances, words = zip(*map(self.repeated, parts), strict=True)
        candidates = [code.lightest_row(), *filter(code.contains, self.lifted(words))]
        return self.bound(distances), min(candidates, key=hamming_weight)


class PlotkinTheorem(Construction):
    entry_cost = 120

    def steps(self, bounds: Bounds) -> Successors:
        code, field, found = self.code, self.code.field, []
        for blocks in sorted({2, field.p, field.order}):
            if code.length % blocks or blocks > _MOST_BLOCKS:
                continue
            cut = _Cut(field, blocks)
            parts = cut.parts(code)
            # In a code with no such structure, the last part is the whole space or is the only one.
            if parts[-1].dimension < min(parts[-1].length, code.dimension):
                bound, word = cut.repeated_on(code, parts)
                bounds.offer(word)
                bounds.establish(bound, Plotkin(blocks, None))
                found.append(_Parts(code, cut, parts, self.begin))
            yield 1e6 + self.entry_cost * code.redundancy.size
        return found


class _Parts(Composite):
    def __init__(self, code: Systematic, cut: _Cut, parts: Sequence[Systematic], begin: Begin) -> None:
        super().__init__(list(map(begin, parts)))
        self._code, self._cut = code, cut

    def bound(self, distances: Sequence[float]) -> float:
        return self._cut.bound(distances)

    def needs(self, goal: float) -> list[float]:
        return [math.ceil(goal / copies) for copies in range(self._cut.blocks, 0, -1)]

    def reason(self, parts: Sequence[Bounds]) -> Reason:
        return Plotkin(self._cut.blocks, [part.reason for part in parts])

    def words(self, of_parts: Sequence[Array | None]) -> Iterator[Array]:
        return filter(self._code.contains, self._cut.lifted(of_parts))
