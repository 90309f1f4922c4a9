"""A product code. Written as an array, a nonzero word has at least d2 nonzero rows, each of weight at least d1."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from verifier import budget
from verifier.algebra.ring import Array
from verifier.distance.bounds import Bounds, Successors
from verifier.distance.composite import Composite
from verifier.distance.reasons import Reason
from verifier.distance.shapes import Systematic
from verifier.theorems.base import Begin, Construction, TheoremReason, by_methods

_BATCH_ENTRIES = 1 << 20
_SLACK = 2
"""The bound holds for every code, but is of use only if that has a fair share of the product's dimension."""


@dataclass(frozen=True)
class Product(TheoremReason):
    kind, method = "product", "product construction"
    rows: int
    row_bound: int
    row_reason: Reason
    column_bound: int
    column_reason: Reason

    def clause(self) -> str:
        return (
            f"by its form as a product: cut into {self.rows} rows, a word has rows in a code of distance at least "
            f"{self.row_bound}, and columns in one of at least {self.column_bound}"
        ) + by_methods([self.row_reason, self.column_reason])


class ProductTheorem(Construction):
    entry_cost = 60

    def steps(self, bounds: Bounds) -> Successors:
        code, found, work = self.code, [], 0.0
        for rows in (rows for rows in range(2, code.length // 2 + 1) if code.length % rows == 0):
            grid = np.arange(code.length).reshape(rows, -1)
            narrow, wide = (grid, grid.T) if grid.shape[1] <= rows else (grid.T, grid)
            first = _span(code, narrow, _SLACK * code.dimension)
            second = first and _span(code, wide, _SLACK * code.dimension // first.dimension)
            if first and second:
                found.append(_Factors(code, *((first, second) if narrow is grid else (second, first)), self.begin))
            work += 1e5 + 100 * code.dimension * narrow.shape[1]
        yield work
        return found


def _span(code: Systematic, lines: Array, most: int) -> Systematic | None:
    """Of the words' symbols on each line of positions. None if that is everything, or has a dimension above `most`."""
    span = Systematic.spanned_by(code.field, np.zeros((0, lines.shape[1]), dtype=code.field.dtype))
    # The first line alone rules out most cuts, so the batches start small.
    start, largest = 0, max(1, _BATCH_ENTRIES // (code.dimension * span.length))
    while start < len(lines):
        budget.check()
        batch = lines[start : start + min(1 + start, largest)]
        start += len(batch)
        symbols = code.columns(batch.ravel().tolist()).reshape(-1, span.length)
        new = symbols[span.syndromes(symbols).any(axis=1)]
        if len(new):
            span = Systematic.spanned_by(code.field, np.vstack([span.generator, new]))
        if span.dimension > min(most, span.length - 1):
            return None
    return span


class _Factors(Composite):
    def __init__(self, code: Systematic, of_rows: Systematic, of_columns: Systematic, begin: Begin) -> None:
        super().__init__([begin(of_rows), begin(of_columns)])
        self._code, self._rows = code, of_columns.length

    def bound(self, distances: Sequence[float]) -> float:
        return distances[0] * distances[1]

    def needs(self, goal: float) -> list[None]:
        return [None, None]

    def reason(self, parts: Sequence[Bounds]) -> Reason:
        row, column = parts
        return Product(self._rows, int(row.lower), row.reason, int(column.lower), column.reason)

    def words(self, of_parts: Sequence[Array | None]) -> Iterator[Array]:
        row, column = of_parts
        assert row is not None and column is not None
        word = self._code.field.mul_arrays(column.T, row).reshape(1, -1)
        if self._code.contains(word):
            yield word
