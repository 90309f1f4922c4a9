"""Weights that no word can have, because the code is even or self-orthogonal."""

from collections.abc import Iterator

import numpy as np

from verifier.algebra.matrix import multiply
from verifier.distance.bounds import Bounds, Finder
from verifier.distance.reasons import WeightResidues
from verifier.distance.shapes import Systematic


class Divisibility(Finder):
    """It proves no bound of its own, but every other is rounded up by what it finds."""

    def steps(self, bounds: Bounds) -> Iterator[float]:
        bounds.restrict(weight_residues(self.code))
        yield 0


def weight_residues(code: Systematic) -> WeightResidues:
    field, (k, checks) = code.field, code.redundancy.shape
    if field.order in (3, 4) and k <= checks:
        # Over GF(3) a word's weight is its dot product with itself; over GF(4), with its conjugate.
        rows = code.generator
        conjugate = rows if field.order == 3 else field.mul_arrays(rows, rows)
        if not multiply(field, rows, conjugate.T).any():
            return WeightResidues(field.p)
    if field.order != 2:
        return WeightResidues()
    weights = 1 + code.redundancy.sum(axis=1, keepdims=True)
    parities = weights % 2
    # Orthogonal rows of weight 0 mod 4 span words of weight 0 mod 4 only.
    if k <= checks + 1 and not ((weights + parities) % 4).any():
        extended = np.hstack([code.generator, parities])
        if not multiply(field, extended, extended.T).any():
            return WeightResidues(4, (0, 3) if parities.any() else (0,))
    return WeightResidues(1 if parities.any() else 2)
