"""The minimum distance of a linear code over a field."""

from collections.abc import Iterator

import numpy as np

from verifier.algebra.matrix import solve
from verifier.algebra.poly_matrix import row_from_blocks
from verifier.algebra.ring import Array
from verifier.codes.block import BlockCode
from verifier.codes.invariants.base import WHOLE_MATRIX_ENTRIES, Invariant, Matrices, Means, Origin
from verifier.distance.bounds import DistanceSearch
from verifier.distance.brouwer_zimmermann import BrouwerZimmermann, ShiftFinder
from verifier.distance.shapes import Encoder
from verifier.distance.smt.light_words import Z3Search
from verifier.distance.supports import SupportSearch
from verifier.distance.syndromes import SyndromeSearch
from verifier.theorems.divisibility import Divisibility


class MinimumDistance(Invariant[BlockCode]):
    name = "minimum distance"

    def _contains(self, word: Array) -> bool:
        return len(word) == 1 and self.code.contains(word)

    def known_word(self) -> Array:
        return self.code.form.lightest_row()

    def searches(self, means: Means) -> Iterator[DistanceSearch]:
        form = self.code.form
        if means.by_z3:
            yield Z3Search(Encoder(form.field, form.generator[None]))
            return
        yield BrouwerZimmermann(form)
        yield SupportSearch(form.field, form.dual.generator[None])
        yield SyndromeSearch(form)
        yield ShiftFinder(form)
        if means.theorems:
            yield Divisibility(form)

    def subject(self) -> Matrices:
        code = self.code
        if code.rows is None:
            assert code.checks is not None
            return Matrices(checks=code.checks[None])
        return Matrices(generator=code.rows[None])

    def origin(self, word: Array) -> Origin:
        code = self.code
        checks = None if code.checks is None else code.checks[None]
        factors = None if code.rows is None else solve(code.field, code.rows, word[0])
        if factors is None or code.rows is None:
            return Origin(checks=checks)
        used = np.flatnonzero(factors) if code.rows.size > WHOLE_MATRIX_ENTRIES else slice(None)
        return Origin(row_from_blocks(code.field, factors[None]), factors[None, used], code.rows[None, used], checks)
