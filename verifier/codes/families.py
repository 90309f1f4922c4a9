"""The classical families, as constructions only: their distances are computed like any other."""

import math
from collections.abc import Iterable, Sequence
from itertools import product

import numpy as np

from verifier import budget
from verifier.algebra.field import Field
from verifier.algebra.matrix import as_matrix, check_entries, zeros
from verifier.algebra.polynomial import Poly
from verifier.algebra.ring import Array
from verifier.algebra.subfield import Embedding
from verifier.codes.block import BlockCode, check_length, prefers_checks
from verifier.errors import InputError


def root_order(field: Field, alpha: int) -> int:
    """The length of the cyclic codes that `alpha` defines. It needs no factors of the field's order."""
    if not alpha:
        raise InputError("0 is not a root of unity")
    length, power = 1, alpha
    while power != 1:
        length, power = length + 1, field.mul(power, alpha)
        check_length(length)
    return length


def polynomial_with_zeros(extension: Embedding, alpha: int, exponents: Iterable[int]) -> Poly:
    """The monic polynomial of least degree over the small field that vanishes at these powers of alpha."""
    factors, roots = [Poly.of(extension.small, [1])], set()
    for exponent in exponents:
        budget.check()
        root = extension.large.power(alpha, exponent)
        if root not in roots:
            roots.update(extension.conjugates(root))
            factors.append(extension.minimal_polynomial(root))
    # In pairs, since FLINT is quickest on factors of like degree.
    while len(factors) > 1:
        budget.check()
        factors = [f * g for f, g in zip(factors[::2], factors[1::2], strict=False)] + factors[len(factors) & ~1 :]
    return factors[0]


def powers(field: Field, points: Sequence[int], count: int) -> Array:
    """Entry [i, j] is points[j]^i, with 0^0 = 1."""
    bases: Array = np.array(points, dtype=field.dtype)
    rows = zeros(field, count, len(points))
    rows[:1] = 1
    for i in range(1, count):
        rows[i] = field.mul_arrays(rows[i - 1], bases)
    return rows


def generalised_reed_solomon(field: Field, points: Sequence[int], multipliers: Sequence[int], k: int) -> BlockCode:
    check_length(len(points))
    if len(set(points)) != len(points):
        raise InputError("the evaluation points must be distinct")
    if len(multipliers) != len(points) or not all(multipliers):
        raise InputError("there must be one nonzero multiplier for each point")
    check_dimension(k, len(points))
    if prefers_checks(len(points), k):
        scales = field.mul_arrays(_differences(field, points), np.array(multipliers, field.dtype))
        inverses = [field.power(scale, -1) for scale in scales.tolist()]
        return generalised_reed_solomon(field, points, inverses, len(points) - k).dual
    return BlockCode.spanned_by(field, field.mul_arrays(powers(field, points, k), np.array(multipliers, field.dtype)))


def _differences(field: Field, points: Sequence[int]) -> Array:
    """For each point, the product of its differences from the others."""
    # The differences from all other elements multiply to -1, so those that are not points serve as well.
    by_absent = field.order < 2 * len(points)
    bases: Array = np.array(points, dtype=field.dtype)
    products = np.ones_like(bases)
    for i, point in enumerate(set(range(field.order)).difference(points) if by_absent else points):
        budget.check()
        differences = field.add_arrays(bases, field.neg(point))
        if not by_absent:
            differences[i] = 1
        products = field.mul_arrays(products, differences)
    return np.array([field.div(field.neg(1), a) for a in products.tolist()], field.dtype) if by_absent else products


def check_dimension(k: int, n: int) -> None:
    if not 0 <= k <= n:
        raise InputError(f"the dimension must be in 0..{n}, not {k}")


def _affine_points(field: Field, m: int) -> Array:
    if m < 0:
        raise InputError(f"the number of coordinates cannot be negative, but it is {m}")
    return as_matrix(field, list(product(range(field.order), repeat=m)), m)


def reed_muller(field: Field, order: int, m: int) -> BlockCode:
    check_length(field.order ** min(max(m, 0), 64))
    points = _affine_points(field, m)
    exponents = points[points.sum(axis=1) <= order]
    if prefers_checks(len(points), len(exponents)):
        return reed_muller(field, m * (field.order - 1) - order - 1, m).dual
    check_entries(len(exponents) * len(points))
    table = powers(field, range(field.order if m else 0), int(exponents.max(initial=0)) + 1)
    rows: Array = np.ones((len(exponents), 1), dtype=field.dtype)
    for i in range(m):
        rows = field.mul_arrays(rows[:, :, None], table[exponents[:, i], None])
        rows = rows.reshape(len(exponents), field.order ** (i + 1))
    return BlockCode.spanned_by(field, rows)


def hamming(field: Field, redundancy: int) -> BlockCode:
    q = field.order
    check_length((q ** min(max(redundancy, 0), 64) - 1) // (q - 1))
    columns = [
        (0,) * (redundancy - 1 - free) + (1, *rest)
        for free in range(redundancy)
        for rest in product(range(q), repeat=free)
    ]
    return BlockCode.spanned_by(field, as_matrix(field, columns, redundancy).T).dual


def cyclotomic_coset(i: int, q: int, n: int) -> list[int]:
    if n < 1 or math.gcd(q, n) != 1:
        raise InputError(f"cyclotomic cosets need a positive n coprime to q, not n = {n} and q = {q}")
    coset = [i % n]
    while (image := coset[-1] * q % n) != coset[0]:
        budget.check()
        coset.append(image)
    return coset
