"""Each search alone, and the solver that chooses among them, against naive enumeration."""

import math

import galois
import numpy as np
import pytest

from tests import naive
from verifier.algebra.field import finite_field
from verifier.algebra.polynomial import Poly
from verifier.codes.block import BlockCode
from verifier.codes.distances import DistanceSolver
from verifier.distance import brouwer_zimmermann, information_set, lazy, neighbours, supports
from verifier.distance.bounds import Bounds
from verifier.distance.lazy import LazyDistance
from verifier.distance.structure import shift_orbits
from verifier.errors import Inconsistent
from verifier.theorems.divisibility import Divisibility, weight_residues

ORDERS = [2, 3, 4, 5, 7, 8, 9, 16, 25, 27]
SEARCHES = {
    "brouwer-zimmermann": lambda code: [
        brouwer_zimmermann.BrouwerZimmermann(code.form),
        brouwer_zimmermann.ShiftFinder(code.form),
        Divisibility(code.form),
    ],
    "supports": lambda code: [supports.SupportSearch(code.field, code.form.dual.generator[None])],
}


def random_rows(q, count, longest, words=20_000):
    """Sparse ones too: they have zero and repeated columns, and dependent rows."""
    rng = np.random.default_rng(q)
    for _ in range(count):
        k = rng.integers(1, int(np.log(words) / np.log(q)) + 1)
        shape = k, rng.integers(1, longest + 1)
        yield rng.integers(0, q, shape) * (rng.random(shape) < rng.choice([0.3, 0.7, 1, 1]))


def alone(search, code):
    bounds = Bounds()
    bounds.offer(code.form.lightest_row())
    return LazyDistance("distance", bounds, lambda: SEARCHES[search](code))


@pytest.fixture(params=["as shipped", "in tiny steps", "always indexed"])
def tuning(request, monkeypatch):
    """Tiny steps make every kernel pause and resume, and make small codes use their structure."""
    if request.param == "in tiny steps":
        monkeypatch.setattr(supports, "STEP_COST", 500)
        monkeypatch.setattr(information_set, "STEP_COST", 100)
        monkeypatch.setattr(information_set, "_SMALL_TABLE", 40)
    if request.param != "as shipped":
        for module in (information_set, brouwer_zimmermann):
            monkeypatch.setattr(module, "SETUP_COST", 1)
        monkeypatch.setattr(lazy, "_TRIVIAL_COST", -1)
        for finder in (brouwer_zimmermann.ShiftFinder, Divisibility):
            monkeypatch.setattr(finder, "cost", lambda *_: 0)
    if request.param == "always indexed":
        monkeypatch.setattr(information_set, "_WORTH_PLANNING", 0)
        monkeypatch.setattr(neighbours, "COMPARISON_COST", 1e5)
    information_set.schedule.cache_clear()
    yield
    information_set.schedule.cache_clear()


@pytest.mark.parametrize("q", ORDERS)
@pytest.mark.parametrize(
    ("search", "longest"), [("brouwer-zimmermann", 30), ("brouwer-zimmermann", 150), ("supports", 14)]
)
def test_search_matches_naive_enumeration(q, search, longest, tuning):
    for rows in filter(np.any, random_rows(q, 12, longest)):
        code, expected = BlockCode.spanned_by(finite_field(q), rows), naive.min_distance(q, rows)
        distance = alone(search, code)
        for threshold in (expected - 1, expected + 2, expected, expected + 1):
            assert distance.at_least(threshold) == (expected >= threshold)
            assert distance.bounds.lower <= expected <= distance.bounds.upper
        assert distance.exact() == alone(search, code).exact() == expected
        assert np.count_nonzero(distance.bounds.word) == expected
        assert code.contains(distance.bounds.word)


@pytest.mark.parametrize(
    ("q", "n", "k"), [(2, 44, 24), (2, 60, 45), (3, 26, 15), (4, 22, 13), (9, 15, 8), (257, 10, 5)]
)
def test_the_two_searches_agree_beyond_naive_sizes(q, n, k):
    rng = np.random.default_rng(n)
    for _ in range(4):
        code = BlockCode.spanned_by(finite_field(q), rng.integers(0, q, (k, n)))
        if q < 257:
            assert alone("brouwer-zimmermann", code).exact() == alone("supports", code).exact()
        assert DistanceSolver().distance(code).exact() == alone("supports", code).exact()


@pytest.mark.parametrize(
    ("q", "n", "c"), [(2, 15, 1), (2, 21, 1), (2, 23, 1), (2, 14, 1), (3, 11, 1), (3, 10, 2), (4, 9, 2)]
)
def test_shifts_and_divisibility_are_used_only_where_they_hold(q, n, c, tuning):
    field, oracle = finite_field(q), naive.galois_field(q)
    factors, multiplicities = (galois.Poly.Degrees([n], field=oracle) - oracle(c)).factors()
    rng = np.random.default_rng(n)
    for _ in range(8):
        g = galois.prod(*(f ** int(rng.integers(0, m + 1)) for f, m in zip(factors, multiplicities, strict=True)))
        code = BlockCode.multiples_of(field, n, Poly.of(field, [int(a) for a in g.coeffs[::-1]]))
        if not 1 < q**code.dimension <= 2**13:
            continue
        assert shift_orbits(code.form).cycles.shape == (1, n)
        spoiled = code.form.generator.copy()
        spoiled[-1, -1] = (spoiled[-1, -1] + 1) % q
        for rows in filter(np.any, (code.form.generator, spoiled, rng.permutation(code.form.generator, axis=1))):
            variant = BlockCode.spanned_by(field, rows)
            counts = naive.weight_distribution(q, rows)
            residues = weight_residues(variant.form)
            assert all(residues.round_up(weight) == weight for weight, count in enumerate(counts) if count)
            assert alone("brouwer-zimmermann", variant).exact() == naive.min_distance(q, rows)


@pytest.mark.parametrize(("q", "period"), [(2, 7), (2, 11), (3, 5), (4, 5)])
def test_quasi_cyclic_and_extended_codes(q, period, tuning):
    rng = np.random.default_rng(period)
    for _ in range(6):
        first = rng.integers(0, q, (3, period))
        circulants = np.array([np.roll(first, shift, axis=1) for shift in range(period)])
        side_by_side, interleaved = circulants.reshape(period, -1), circulants.transpose(0, 2, 1).reshape(period, -1)
        for rows in (side_by_side, interleaved, np.hstack([side_by_side, np.ones((period, 1), dtype=int)])):
            code = BlockCode.spanned_by(finite_field(q), rows)
            assert shift_orbits(code.form) is not None
            assert alone("brouwer-zimmermann", code).exact() == naive.min_distance(q, rows)


@pytest.mark.parametrize("q", [2, 3, 4, 5, 9])
def test_z3_matches_naive_enumeration(q):
    for rows in random_rows(q, 10, 9, words=300):
        code = BlockCode.spanned_by(finite_field(q), rows)
        assert DistanceSolver(by_z3=True).distance(code).exact() == naive.min_distance(q, rows)


@pytest.mark.parametrize("q", ORDERS)
def test_weight_distribution_matches_naive_enumeration(q):
    for rows in [*random_rows(q, 10, 12), *random_rows(q, 3, 90)]:
        code = BlockCode.spanned_by(finite_field(q), rows)
        assert DistanceSolver().weight_distribution(code) == naive.weight_distribution(q, rows)


def test_weight_distribution_of_a_code_that_needs_several_tables():
    doubled = BlockCode.spanned_by(finite_field(2), np.hstack([np.eye(26, dtype=int)] * 2))
    assert DistanceSolver().weight_distribution(doubled)[::2] == [math.comb(26, w) for w in range(27)]


def test_a_threshold_question_stops_early():
    code = BlockCode.spanned_by(finite_field(2), np.random.default_rng(0).integers(0, 2, (150, 300)))
    distance = DistanceSolver().distance(code)
    assert distance.at_least(6)
    assert not distance.at_least(55)
    assert distance.bounds.lower < 20


def test_a_word_outside_the_code_is_never_an_answer(monkeypatch):
    def steps(self, bounds):
        bounds.offer(np.array([[1, 0, 0, 0]]))
        yield 0

    monkeypatch.setattr(brouwer_zimmermann.BrouwerZimmermann, "steps", steps)
    with pytest.raises(Inconsistent):
        DistanceSolver().distance(BlockCode.spanned_by(finite_field(2), np.ones((1, 4), dtype=int))).exact()
