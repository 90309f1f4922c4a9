"""Structure that shortens a search. Each property is tested on the code at hand."""

from typing import NamedTuple

import numpy as np

from verifier.algebra.field import Array, Field
from verifier.algebra.matrix import multiply


class WeightResidues(NamedTuple):
    """Every weight is congruent to one of `residues`."""

    modulus: int = 1
    residues: tuple[int, ...] = (0,)

    def round_up(self, weight: int) -> int:
        return weight + min((residue - weight) % self.modulus for residue in self.residues)


def weight_residues(field: Field, generator: Array) -> WeightResidues:
    if field.order == 3 and _is_self_orthogonal(field, generator):
        return WeightResidues(3)
    if field.order != 2:
        return WeightResidues()
    parities = generator.sum(axis=1, keepdims=True) % 2
    extended = np.hstack([generator, parities])
    # Orthogonal rows of weight 0 mod 4 span words of weight 0 mod 4 only.
    if not (extended.sum(axis=1) % 4).any() and _is_self_orthogonal(field, extended):
        return WeightResidues(4, (0, 3) if parities.any() else (0,))
    return WeightResidues(1 if parities.any() else 2)


def _is_self_orthogonal(field: Field, generator: Array) -> bool:
    k, n = generator.shape
    return 2 * k <= n and not multiply(field, generator, generator.T).any()


def is_constacyclic(field: Field, generator: Array, checks: Array) -> bool:
    """Whether some c != 0 makes (c*v[n-1], v[0], ..., v[n-2]) a codeword for every codeword v."""
    unwrapped = multiply(field, generator[:, :-1], checks[:, 1:].T)
    wrapped = field.mul_arrays(generator[:, -1:], checks[:, 0])
    if not wrapped.any():
        return not unwrapped.any()
    first = np.flatnonzero(wrapped)[0]
    c = field.neg(field.div(int(unwrapped.flat[first]), int(wrapped.flat[first])))
    return c != 0 and not field.add_arrays(unwrapped, field.mul_arrays(wrapped, c)).any()
