"""Linear block codes."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from verifier.algebra.field import Field
from verifier.algebra.matrix import solve, zeros
from verifier.algebra.polynomial import Poly
from verifier.algebra.ring import Array
from verifier.distance.shapes import Systematic
from verifier.errors import InputError, TooLarge

MAX_LENGTH = 16_384
_SMALL_GENERATOR = 1 << 16


def prefers_checks(length: int, dimension: int) -> bool:
    """Whether a generator matrix would be large, and the parity checks smaller."""
    return 2 * dimension > length and dimension * length > _SMALL_GENERATOR


def check_length(n: int) -> None:
    if n < 1:
        raise InputError(f"a code must have length at least 1, not {n}")
    if n > MAX_LENGTH:
        raise TooLarge(f"a code may have length at most {MAX_LENGTH}")


class BlockCode:
    """`rows` and `checks` are the matrices that it was defined by; at least one is present.

    Given neither, its rows are the shifts of `polynomial`, or else those of its form. They are built on demand.
    """

    def __init__(
        self, form: Systematic, rows: Array | None = None, checks: Array | None = None, polynomial: Poly | None = None
    ) -> None:
        self.form = form
        self._given_rows = rows
        self.checks = checks
        self.polynomial = polynomial
        self.has_rows = rows is not None or checks is None
        self.ring = self.field = form.field
        self.dimension, self.length = form.dimension, form.length
        self.prefers_checks = prefers_checks(form.length, form.dimension)

    @staticmethod
    def spanned_by(field: Field, rows: Array) -> "BlockCode":
        check_length(rows.shape[1])
        return BlockCode(Systematic.spanned_by(field, rows), rows)

    @staticmethod
    def multiples_of(field: Field, length: int, g: Poly) -> "BlockCode":
        """The multiples of g of degree below `length`."""
        check_length(length)
        degree = min(g.degree, length) if g else length
        # Row i is x^(deg g + i) less its remainder: systematic with no elimination.
        redundancy = zeros(field, length - degree, degree)
        if redundancy.size:
            *lower, leading = g.coefficients
            redundancy[0] = feedback = field.mul_arrays(np.array(lower, dtype=field.dtype), field.power(leading, -1))
            for above, row in pairwise(redundancy):
                row[1:] = above[:-1]
                if above[-1]:
                    row[:] = field.add_arrays(row, field.mul_arrays(feedback, field.neg(int(above[-1]))))
        return BlockCode(Systematic.from_redundancy(field, redundancy, list(range(degree, length))), polynomial=g)

    @property
    def generator(self) -> Array:
        return self.form.generator

    @cached_property
    def rows(self) -> Array | None:
        if self._given_rows is not None or not self.has_rows:
            return self._given_rows
        return self.generator if self.polynomial is None else self.defining_rows(range(self.dimension))

    def defining_rows(self, indices: Sequence[int] | Array) -> Array | None:
        """These of the `rows`, without building the others. None if the code has only checks."""
        if not self.has_rows:
            return None
        if self._given_rows is not None:
            return self._given_rows[np.asarray(indices, dtype=np.int64)]
        if self.polynomial is None:
            return self.form.rows(indices)
        rows = zeros(self.field, len(indices), self.length)
        coefficients: Array = np.array(self.polynomial.coefficients, dtype=self.field.dtype)
        for shift, row in zip(indices, rows, strict=True):
            row[shift : shift + len(coefficients)] = coefficients
        return rows

    def expressed(self, word: Array) -> tuple[Array, Array] | None:
        """The factors that combine the `rows` into this word, and the indices of those that are not zero.

        None if the code has only checks, or if the word is not in it.
        """
        word = word.ravel()
        if not self.has_rows or not self.contains(word[None]):
            return None
        message: Array | None = word[self.form.pivots]
        if self._given_rows is not None:
            message = solve(self.field, self._given_rows[:, self.form.pivots], word[self.form.pivots])
        elif self.polynomial is not None and self.dimension:
            quotient = (Poly.of(self.field, word.tolist()) // self.polynomial).coefficients
            message = np.array([*quotient, *[0] * (self.dimension - len(quotient))], dtype=self.field.dtype)
        return None if message is None else (message, np.flatnonzero(message))

    @cached_property
    def dual(self) -> "BlockCode":
        if self.prefers_checks and self._given_rows is None and self.checks is None:
            return BlockCode(self.form.dual)
        return BlockCode(self.form.dual, rows=self.checks, checks=self.rows)

    def contains(self, words: Array) -> bool:
        """Whether every row of `words` is a codeword."""
        return self.form.contains(words)

    @cached_property
    def key(self) -> object:
        """Equal for codes held in the same form, on which a search runs the same way."""
        return _key(self.form)

    @property
    def echelon_basis(self) -> Array:
        return self.form.echelon.generator

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, BlockCode) or (self.length, self.dimension) != (other.length, other.dimension):
            return False
        if self.form.pivots == other.form.pivots:
            return self.field == other.field and np.array_equal(self.form.redundancy, other.form.redundancy)
        return self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    @cached_property
    def _identity(self) -> object:
        return _key(self.form.echelon)

    def __repr__(self) -> str:
        return f"[{self.length}, {self.dimension}] code over {self.field}"


def _key(form: Systematic) -> object:
    field, entries = form.field, form.redundancy
    if field.dtype is object:
        return field, form.length, tuple(form.pivots), tuple(entries.ravel().tolist())
    return field, form.length, tuple(form.pivots), entries.astype(np.min_scalar_type(field.order - 1)).tobytes()
