"""Each theorem alone, against naive enumeration: on codes that have its structure, and on codes that nearly do.

Every bound also goes to the independent checker, which must accept it and must refuse one above the true distance.
"""

import math
from itertools import product

import galois
import numpy as np
import pytest

from tests import naive
from verifier.algebra.field import finite_field
from verifier.codes.block import BlockCode
from verifier.codes.invariants.base import Means
from verifier.codes.invariants.block import MinimumDistance
from verifier.distance.bounds import Bounds
from verifier.distance.lazy import LazyDistance
from verifier.engines.certificates import subject_of
from verifier.errors import Inconsistent, OutOfBudget
from verifier.replay.bounds import confirm_bound
from verifier.theorems.direct_sum import DirectSumTheorem
from verifier.theorems.divisibility import Divisibility
from verifier.theorems.extension import ExtensionTheorem
from verifier.theorems.grs import AlternantTheorem, GrsTheorem, Relative
from verifier.theorems.patterns import PatternSearch
from verifier.theorems.plotkin import PlotkinTheorem
from verifier.theorems.product import ProductTheorem
from verifier.theorems.zeros import ZerosTheorem

MOST_WORDS = 5000


def begin(form):
    return MinimumDistance(BlockCode(form)).begin(Means())


def bounds_by(theorem, q, rows, *arguments):
    """All that the theorem gives, checked against the definition and by the checker."""
    code, distance = BlockCode.spanned_by(finite_field(q), np.array(rows)), naive.min_distance(q, np.array(rows))
    bounds = Bounds()
    try:
        LazyDistance("distance", bounds, lambda: [theorem(code.form, *arguments)]).exact()
    except OutOfBudget:
        assert bounds.lower < bounds.upper
    assert bounds.lower <= distance <= bounds.upper
    assert bounds.word is None or code.contains(bounds.word)
    subject, reason = subject_of(MinimumDistance(code)), bounds.reason.as_data()
    confirm_bound(subject, reason, int(bounds.lower))
    with pytest.raises(Inconsistent):
        confirm_bound(subject, reason, distance + 1)
    return bounds


def look_alikes(q, rows, rng):
    """With one entry changed, two columns swapped, a column repeated or zeroed, and a row more."""
    k, n = rows.shape
    changed, swapped, repeated, zeroed = (rows.copy() for _ in range(4))
    (i, j), row = rng.choice(n, 2, replace=False), rng.integers(k)
    changed[row, i] = (changed[row, i] + 1) % q
    swapped[:, [i, j]], repeated[:, i], zeroed[:, j] = rows[:, [j, i]], rows[:, j], 0
    larger = [np.vstack([rows, rng.integers(0, q, n)])] * (q ** (k + 1) <= MOST_WORDS)
    return filter(np.any, [changed, swapped, repeated, zeroed, *larger])


def mixed(q, rows, rng):
    """Another generator matrix of the same code."""
    size = len(rows)
    triangle = np.triu(rng.integers(0, q, (size, size)), 1) + np.eye(size, dtype=int)
    return naive.times(q, triangle.T, naive.times(q, triangle, rows))


def shifts(coefficients, n):
    degree = len(coefficients) - 1
    return np.array([[0] * i + list(coefficients) + [0] * (n - degree - 1 - i) for i in range(n - degree)])


def constacyclic_codes(q, n, c, count):
    field, rng = naive.galois_field(q), np.random.default_rng(n)
    factors = (galois.Poly.Degrees([n], field=field) - field(c)).factors()[0]
    found = 0
    while found < count:
        g = galois.prod(galois.Poly.One(field), *(f for f in factors if rng.random() < 0.7))
        if 1 < n - g.degree < n - 1 and q ** (n - g.degree) <= MOST_WORDS:
            found += 1
            yield shifts([int(a) for a in g.coeffs[::-1]], n)


def longest_run(zeros, n):
    return max(
        next(r for r in range(n + 1) if (first + r * step) % n not in zeros)
        for first, step in product(range(n), range(1, n))
        if math.gcd(step, n) == 1
    )


def binary_cyclic(n, leaders):
    field = naive.galois_field(2 ** next(m for m in range(1, 20) if 2**m % n == 1))
    root = field.primitive_element ** ((field.order - 1) // n)
    zeros = {i * 2**j % n for i in leaders for j in range(field.degree)}
    return shifts([int(a) for a in galois.Poly.Roots([root**i for i in zeros], field=field).coeffs[::-1]], n)


@pytest.mark.parametrize(
    ("q", "n", "c"), [(2, 15, 1), (2, 21, 1), (2, 31, 1), (2, 35, 1), (3, 13, 1), (3, 20, 2), (4, 15, 2), (5, 12, 2)]
)
def test_zeros_of_constacyclic_codes_and_their_kin(q, n, c):
    rng, add = np.random.default_rng(n), naive.tables(q)[0]
    for rows in constacyclic_codes(q, n, c, 3):
        whole = bounds_by(ZerosTheorem, q, mixed(q, rows, rng)).lower
        assert whole > 2
        assert bounds_by(ZerosTheorem, q, rows[:-1, :-1]).lower >= whole
        assert bounds_by(ZerosTheorem, q, mixed(q, rows, rng)[1:]).lower >= whole
        parity = (add[naive.times(q, rows, np.ones((n, 1), dtype=int))] == 0).argmax(axis=2)
        for extended in (np.hstack([rows, parity]), np.hstack([parity, rows])):
            assert bounds_by(ExtensionTheorem, q, extended, []).lower >= whole
            for other in look_alikes(q, extended, rng):
                bounds_by(ExtensionTheorem, q, other, [])
        for other in look_alikes(q, rows, rng):
            bounds_by(ZerosTheorem, q, other)


@pytest.mark.parametrize(
    ("n", "leaders", "method", "distance"),
    [
        (15, [1, 3], "BCH bound", 5),
        (31, [3, 9, 15, 11, 1], "BCH bound", 15),
        (17, [1], "Hartmann-Tzeng bound", 5),
        (21, [1, 3, 7, 9], "Roos bound", 8),
    ],
)
def test_each_bound_reaches_the_distance_where_the_one_before_falls_short(n, leaders, method, distance):
    rows = binary_cyclic(n, leaders)
    bounds = bounds_by(ZerosTheorem, 2, rows)
    assert (bounds.lower, bounds.reason.method) == (naive.min_distance(2, rows), method)
    assert bounds.lower == distance
    zeros = {i * 2**j % n for i in leaders for j in range(n)}
    assert (longest_run(zeros, n) + 1 == distance) == (method == "BCH bound")


@pytest.mark.parametrize(("q", "n"), [(2, 45), (2, 63), (3, 26), (4, 17), (23, 22)])
def test_the_longest_run_is_found_over_every_multiplier(q, n):
    rng = np.random.default_rng(n)
    for size in range(1, 8):
        zeros = {int(i) * q**j % n for i in rng.integers(0, n, size) for j in range(n)}
        if 1 < len(zeros) < n:
            search = PatternSearch(np.isin(range(n), list(zeros)), q, n)
            list(search.runs())
            assert max(search.best.run, 1) == longest_run(zeros, n)


def test_extending_a_narrow_sense_ternary_code_adds_one():
    field = naive.galois_field(27)
    zeros = {i * 3**j % 26 for i in range(1, 13) for j in range(3)}
    g = galois.Poly.Roots([field.primitive_element**i for i in zeros], field=field)
    rows = shifts([int(a) for a in g.coeffs[::-1]], 26)
    bounds = bounds_by(ExtensionTheorem, 3, np.hstack([rows, -rows.sum(axis=1, keepdims=True) % 3]), [])
    assert (bounds.lower, bounds.reason.kind) == (naive.min_distance(3, rows) + 1, "extended")


def grs_rows(q, n, k, rng):
    """The point numbered q is at infinity."""
    mul, points = naive.tables(q)[1], rng.permutation(q + 1)[:n]
    scales, rows = rng.integers(1, q, n), []
    row = scales
    for i in range(k):
        rows.append(np.where(points == q, scales * (i == k - 1), row))
        row = mul[row, points % q]
    return np.array(rows)


@pytest.mark.parametrize(("q", "k"), [(4, 2), (5, 3), (7, 4), (8, 3), (9, 3), (13, 2), (16, 3)])
def test_a_grs_code_is_recognised_from_any_matrix_and_a_look_alike_is_not(q, k):
    rng = np.random.default_rng(q)
    for n in (k + 2, q, q + 1):
        rows = mixed(q, grs_rows(q, n, k, rng), rng)
        assert bounds_by(GrsTheorem, q, rows).lower == n - k + 1
        for other in look_alikes(q, rows, rng):
            bounds_by(GrsTheorem, q, other)


def test_an_mds_code_that_is_not_grs_gets_no_bound():
    hexacode = [[1, 0, 0, 1, 2, 2], [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]]
    assert naive.min_distance(4, np.array(hexacode)) == 4
    assert bounds_by(GrsTheorem, 4, hexacode).lower == 1


@pytest.mark.parametrize("q", [13, 16])
def test_a_subcode_of_a_grs_code(q):
    rng = np.random.default_rng(q)
    for n in (q - 1, q, q + 1):
        parent = grs_rows(q, n, 4, rng)
        rows = mixed(q, parent, rng)[:3]
        relatives = [Relative(BlockCode.spanned_by(finite_field(q), parent).form, np.arange(n))]
        assert bounds_by(AlternantTheorem, q, rows, relatives).lower >= n - 3
        for other in look_alikes(q, rows, rng):
            bounds_by(AlternantTheorem, q, other, relatives)
        bounds_by(AlternantTheorem, q, rows, [Relative(relatives[0].code, rng.permutation(n))])


@pytest.mark.parametrize(("q", "n", "k", "less"), [(41, 40, 20, 2), (64, 65, 45, 3), (101, 60, 15, 5)])
def test_a_pasted_subcode_shows_its_points_by_its_squares(q, n, k, less):
    rng = np.random.default_rng(q)
    rows = naive.times(q, rng.integers(0, q, (k - less, k)), grs_rows(q, n, k, rng))
    code, bounds = BlockCode.spanned_by(finite_field(q), rows), Bounds()
    list(AlternantTheorem(code.form, []).steps(bounds))
    assert bounds.lower == n - k + 1
    confirm_bound(subject_of(MinimumDistance(code)), bounds.reason.as_data(), n - k + 1)


@pytest.mark.parametrize(("m", "t"), [(4, 2), (5, 4), (5, 5)])
def test_a_binary_goppa_code_gets_twice_its_degree_even_if_pasted(m, t):
    field, rng = naive.galois_field(2**m), np.random.default_rng(t)
    candidates = (galois.Poly([1, *rng.integers(0, 2**m, t)], field=field) for _ in range(999))
    g = next(g for g in candidates if g(field.elements).all() and g.is_square_free())
    checks = np.array([field.elements**i / g(field.elements) for i in range(t)], dtype=int)
    bits = (checks[:, None] >> np.arange(m)[:, None] & 1).reshape(-1, 2**m)
    rows = np.array(naive.galois_field(2)(bits).null_space(), dtype=int)
    assert bounds_by(AlternantTheorem, 2, rows, []).lower >= 2 * t + 1
    for other in look_alikes(2, rows, rng):
        bounds_by(AlternantTheorem, 2, other, [])
    order = rng.permutation(2**m)
    parent = BlockCode.spanned_by(finite_field(2**m), checks).form
    assert bounds_by(AlternantTheorem, 2, rows[:, order], [Relative(parent, order)]).lower >= 2 * t + 1


def full_rank(q, k, n, rng):
    return np.hstack([np.eye(k, dtype=int), rng.integers(1, q, (k, n - k)) * (rng.random((k, n - k)) < 0.8)])


def check_construction(theorem, q, rows, rng):
    rows = mixed(q, rows, rng)
    bounds = bounds_by(theorem, q, rows, begin)
    assert bounds.lower == bounds.upper
    for other in look_alikes(q, rows, rng):
        bounds_by(theorem, q, other, begin)


@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_direct_sums_in_any_order_of_the_positions(q):
    rng = np.random.default_rng(q)
    for _ in range(4):
        a, b = full_rank(q, 2, 7, rng), full_rank(q, 3, 9, rng)
        rows = np.block([[a, np.zeros((2, 10), dtype=int)], [np.zeros((3, 8), dtype=int), b]])
        check_construction(DirectSumTheorem, q, rng.permutation(rows, axis=1), rng)


@pytest.mark.parametrize(("q", "k"), [(2, 4), (3, 3), (4, 2), (7, 2)])
def test_products(q, k):
    rng, mul = np.random.default_rng(q), naive.tables(q)[1]
    for n in (3, 5, 8):
        a, b = full_rank(q, 2, n, rng), full_rank(q, k, 7, rng)
        check_construction(ProductTheorem, q, mul[a[:, None, :, None], b[:, None]].reshape(2 * k, -1), rng)


@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_u_and_u_plus_v(q):
    rng = np.random.default_rng(q)
    for n in (5, 7, 8, 12):
        u, v = full_rank(q, 3, n, rng), full_rank(q, 2, n, rng)
        check_construction(PlotkinTheorem, q, np.block([[u, u], [0 * v, v]]), rng)


@pytest.mark.parametrize(("q", "r", "m"), [(2, 1, 5), (2, 2, 4), (3, 2, 2), (3, 1, 3), (3, 3, 2), (4, 2, 2), (5, 1, 2)])
def test_reed_muller_codes_need_no_search(q, r, m):
    field, points = naive.galois_field(q), naive.all_vectors(q, m)
    rows = np.array([np.prod(field(points) ** powers, axis=1) for powers in points if powers.sum() <= r], dtype=int)
    bounds = bounds_by(PlotkinTheorem, q, rows, begin)
    assert bounds.lower == bounds.upper
    assert bounds.reason.reasons is None
    for other in look_alikes(q, rows, np.random.default_rng(m)):
        bounds_by(PlotkinTheorem, q, other, begin)


@pytest.mark.parametrize(
    ("q", "rows", "bound"),
    [
        (2, shifts([1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1], 23), 3),
        (2, shifts([1, 1, 1, 0, 1], 7), 4),
        (2, shifts([1, 1], 9), 2),
        (3, [[1, 0, 1, 1], [0, 1, 1, 2]], 3),
        (4, [[1, 0, 0, 1, 2, 2], [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]], 2),
    ],
)
def test_divisibility_rules_out_only_weights_that_do_not_occur(q, rows, bound):
    assert bounds_by(Divisibility, q, rows).lower == bound
    for seed in range(4):
        for other in look_alikes(q, np.array(rows), np.random.default_rng(seed)):
            residues, counts = bounds_by(Divisibility, q, other).residues, naive.weight_distribution(q, other)
            assert all(residues.round_up(weight) == weight for weight, count in enumerate(counts) if count)


def test_a_part_that_another_construction_settles_meanwhile():
    golay = shifts([1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1], 23)
    part = begin(BlockCode.spanned_by(finite_field(2), golay).form)
    code, bounds = BlockCode.spanned_by(finite_field(2), np.kron(np.eye(2, dtype=int), golay)), Bounds()
    with pytest.raises(StopIteration) as end:
        steps = DirectSumTheorem(code.form, lambda _: part).steps(bounds)
        next(steps), next(steps)
    steps = end.value.value[0].steps(bounds)
    next(steps)
    part.exact()
    list(steps)
    assert bounds.lower == bounds.upper == 7
