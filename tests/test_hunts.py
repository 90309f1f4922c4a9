"""The hunts for light words, against naive enumeration and published distances. Work is estimated, never timed."""

import math
from itertools import cycle, islice
from types import SimpleNamespace

import numpy as np
import pytest

from tests import naive
from tests.evaluating import evaluate
from tests.test_block_searches import ORDERS, random_rows
from verifier.algebra.field import finite_field
from verifier.codes.block import BlockCode
from verifier.codes.distances import DistanceSolver
from verifier.distance import decoding, decoding_plans, packed_checks
from verifier.distance.bounds import STEP_COST, Bounds
from verifier.distance.decoding import InformationSetDecoding
from verifier.distance.fixed_subcodes import FixedSubcodes
from verifier.distance.hosts import find_host
from verifier.distance.packed_checks import Monomial, Orbits, PackedChecks
from verifier.distance.symmetries import find_multipliers
from verifier.distance.tableau import tableau_of, unpacked


class CheckedBounds(Bounds):
    """Takes only words that are lighter than the last, and that the naive arithmetic finds in the code."""

    def __init__(self, code, lower=1):
        super().__init__(lower=lower)
        self.form = code.form

    def offer(self, word):
        form = self.form
        assert 0 < np.count_nonzero(word) < self.upper
        assert np.array_equal(naive.times(form.field.order, word[:, form.pivots], form.generator), word)
        super().offer(word)


def without_generator(code):
    return SimpleNamespace(field=code.field, pivots=code.form.pivots, redundancy=code.form.redundancy)


def hunt(kind, code, lower, work=2e9):
    """The least weight found."""
    bounds = CheckedBounds(code, lower)
    for cost in kind(without_generator(code)).steps(bounds):
        assert 0 < cost < 2 * STEP_COST
        if (work := work - cost) < 0:
            break
    return bounds.upper


def finish(work):
    try:
        while True:
            next(work)
    except StopIteration as end:
        return end.value


def spanned(q, rows):
    return BlockCode.spanned_by(finite_field(q), np.asarray(rows))


def host_of(code):
    return finish(find_host(finish(tableau_of(code.form))))


def bch(q, n, designed):
    return evaluate(f"bch_code(GF({q}), root_of_unity(GF({q}), {n}), {designed})")


def extended(code):
    q, rows = code.field.order, code.form.generator
    minus_ones = np.full((code.length, 1), code.field.p - 1)
    return spanned(q, np.hstack([rows, naive.times(q, rows, minus_ones)]))


def planted(q, n, k, weight):
    """A random code, but for one word that is far lighter than chance would give."""
    rng = np.random.default_rng(n)
    rows = rng.integers(0, q, (k, n))
    rows[0] = rng.permutation(rng.integers(1, q, n) * (np.arange(n) < weight))
    return spanned(q, rows)


@pytest.mark.parametrize("q", ORDERS)
def test_decoding_reaches_the_naive_distance(q):
    for rows in filter(np.any, [*random_rows(q, 12, 30, words=3000), *random_rows(q, 6, 150, words=3000)]):
        expected = naive.min_distance(q, rows)
        assert hunt(InformationSetDecoding, spanned(q, rows), expected) == expected


@pytest.mark.parametrize("q", [2, 3, 4, 9])
@pytest.mark.parametrize(
    "rows",
    [
        [[1]],
        [[1] * 7],
        [[0, 1, 0, 1, 1]],
        np.eye(5, dtype=int),
        np.repeat(np.eye(3, dtype=int), [4, 2, 3], axis=1),
        np.pad(np.eye(2, dtype=int), [(0, 0), (3, 70)]),
    ],
)
def test_degenerate_codes(q, rows):
    code, expected = spanned(q, rows), naive.min_distance(q, np.asarray(rows))
    assert hunt(InformationSetDecoding, code, 1, work=2e6) == expected
    assert hunt(FixedSubcodes, code, 1, work=1e7) >= expected


@pytest.mark.parametrize("kind", [InformationSetDecoding, FixedSubcodes])
def test_a_hunt_ends_at_once_on_the_zero_code_or_a_field_without_tables(kind):
    for code in (spanned(2, [[0, 0, 0]]), spanned(2**21, [[1, 2, 3]])):
        assert not list(kind(code.form).steps(Bounds()))


@pytest.mark.parametrize(
    ("q", "n", "k", "weight"),
    [(2, 120, 60, 11), (2, 200, 100, 14), (2, 330, 70, 40), (3, 80, 40, 12), (4, 70, 35, 12), (5, 60, 30, 11)],
)
def test_the_lists_find_a_word_about_as_soon_as_the_model_says(q, n, k, weight, monkeypatch):
    """The rows alone would find it in the end, and so hide a fault in the lists."""
    plan = decoding_plans.best_plan(finite_field(q), k, n - k, weight, 1e5)
    assert plan.rows != (0, 0)
    monkeypatch.setattr(decoding, "best_plan", lambda *_: plan)
    for overhead in ("CALL_COST", "PLANNING_COST"):
        monkeypatch.setattr(decoding, overhead, 0)
    code, rng, total = planted(q, n, k, weight), np.random.default_rng(0), 0
    for _ in range(12):
        shuffled = spanned(q, rng.permutation(code.form.generator, axis=1))
        walk = decoding.Walk(finish(tableau_of(shuffled.form)), np.ones(n, dtype=np.int64))
        word = None
        while word is None:
            word, work = walk.step(decoding.Target(*[weight] * 4))
            total += work
        CheckedBounds(shuffled).offer(word[None])
    assert total / 12 < 3 * math.exp(-plan.log_rate)


@pytest.mark.parametrize("q", [2, 3, 4, 9])
@pytest.mark.parametrize("sizes", [(1, 1), (1, 2), (2, 1), (2, 3), (3, 3)])
def test_lists_of_every_shape_find_a_word_that_no_row_shows(q, sizes, monkeypatch):
    plan = decoding_plans.Plan(0, 1e5, swaps=0, window=1, sizes=sizes, rows=(3, 4))
    monkeypatch.setattr(decoding, "best_plan", lambda *_: plan)
    rng = np.random.default_rng(q)
    rows = np.hstack([np.eye(6, dtype=int), rng.integers(0, q, (6, 140))])
    rows[0] = 0
    rows[0, [*range(sum(sizes)), 30, 145]] = rng.integers(1, q, sum(sizes) + 2)
    code = spanned(q, rows)
    assert np.count_nonzero(code.form.lightest_row()) > 40
    assert hunt(InformationSetDecoding, code, sum(sizes) + 2, work=1e8) == sum(sizes) + 2


def test_decoding_over_a_large_field():
    code = planted(65521, 30, 10, 9)
    bounds = Bounds(lower=9)
    list(islice(InformationSetDecoding(code.form).steps(bounds), 30))
    assert bounds.upper == 9
    assert np.array_equal(bounds.word[:, code.form.pivots] @ code.form.generator % 65521, bounds.word)


@pytest.mark.parametrize("kind", [InformationSetDecoding, FixedSubcodes])
def test_steps_start_short_and_go_on_where_they_stopped(kind):
    code = bch(2, 255, 53)
    whole, pieces = Bounds(), Bounds()
    costs = list(islice(kind(code.form).steps(whole), 12 if kind is InformationSetDecoding else 250))
    resumed = kind(code.form)
    assert [next(resumed.steps(pieces)) for _ in costs] == costs
    assert np.array_equal(whole.word, pieces.word)
    assert max(costs[:3]) < 5e5


@pytest.mark.parametrize("q", [2, 3, 4, 5, 9])
def test_a_subcode_is_all_the_words_that_a_map_fixes(q, monkeypatch):
    monkeypatch.setattr(packed_checks, "STEP_COST", 1)
    field, rng = finite_field(q), np.random.default_rng(q)
    for rows in filter(np.any, random_rows(q, 25, 9, words=1000)):
        code, n = spanned(q, rows), rows.shape[1]
        monomial = Monomial(rng.permutation(n), rng.integers(0, q - 1, n) * rng.integers(0, 2))
        words = naive.times(q, naive.all_vectors(q, len(rows)), rows)
        moved = naive.tables(q)[1][words, field.tables.exp[monomial.logarithms]]
        expected = {tuple(word) for word in words[(words[:, monomial.images] == moved).all(axis=1)]}
        orbits = Orbits.fixed_by(field, [monomial])
        if not len(orbits.sizes):
            assert len(expected) == 1
            continue
        subcode = finish(finish(PackedChecks.of(finish(tableau_of(code.form)))).subcode(orbits))
        k, basis = len(subcode.rows), np.zeros((len(subcode.rows), n), dtype=int)
        for i, row in enumerate(subcode.rows):
            symbols = np.append(np.arange(k) == i, unpacked(field, row))[subcode.positions.argsort()]
            basis[i] = orbits.lift(field, symbols)
        assert sorted(map(tuple, naive.times(q, naive.all_vectors(q, k), basis))) == sorted(expected)


def circulants(q, period, wrap=1):
    """[row, block, place]"""
    rows = [np.random.default_rng(period).integers(0, q, (3, period))]
    for _ in range(period - 1):
        rows.append(np.roll(rows[-1], 1, axis=1))
        rows[-1][:, 0] = naive.tables(q)[1][rows[-1][:, 0], wrap]
    return np.array(rows)


@pytest.mark.parametrize(("q", "period", "wrap"), [(2, 9, 1), (3, 6, 1), (3, 6, 2), (4, 5, 3), (5, 4, 2)])
def test_shifts_are_found_in_each_layout(q, period, wrap):
    blocks, ones = circulants(q, period, wrap), np.full((period, 1), int(wrap == 1))
    side_by_side, interleaved = blocks.reshape(period, -1), blocks.transpose(0, 2, 1).reshape(period, -1)
    for rows in (side_by_side, interleaved, np.hstack([side_by_side, ones]), np.hstack([ones, interleaved])):
        code = spanned(q, rows)
        cycles = host_of(code).cycles
        assert (cycles.period, code.field.tables.exp[cycles.wrap]) == (period, wrap)
        assert hunt(FixedSubcodes, code, 1) >= naive.min_distance(q, rows)


@pytest.mark.parametrize(("q", "n", "designed"), [(2, 63, 11), (2, 255, 9), (3, 26, 7), (4, 63, 13)])
def test_a_code_that_nearly_has_a_symmetry_has_no_fixed_subcodes(q, n, designed):
    rows = bch(q, n, designed).form.generator
    spoiled, swapped = rows.copy(), rows.copy()
    spoiled[len(rows) // 3, 1] = (spoiled[len(rows) // 3, 1] + 1) % q
    swapped[:, [5, 9]] = rows[:, [9, 5]]
    for near in (spoiled, swapped, np.delete(rows, len(rows) // 3, axis=0)):
        assert host_of(spanned(q, near)) is None
        assert hunt(FixedSubcodes, spanned(q, near), 1) == math.inf


def test_the_multipliers_of_a_quadratic_residue_code_are_the_squares():
    host = host_of(evaluate("qr_code(GF(2), 73)"))
    multipliers = finish(find_multipliers(host.checks, host.cycles))
    assert {pow(a, i, 73) for a, order in multipliers.items() for i in range(order)} == {
        a * a % 73 for a in range(1, 73)
    }


def test_translations_are_found_only_on_affine_invariant_codes():
    """By Kasami, Lin and Peterson, extended BCH codes are, under any primitive element. The Melas code is not."""
    rows = bch(2, 63, 7).form.generator
    for code in (spanned(2, rows), spanned(2, rows[:, np.arange(63) * 11 % 63]), bch(3, 26, 4), bch(4, 63, 5)):
        assert host_of(code).points
        assert host_of(extended(code)).points
        assert host_of(spanned(code.field.order, np.roll(extended(code).form.generator, 1, axis=1))).points
    checks = bch(2, 63, 3).form.dual.generator
    assert host_of(spanned(2, np.vstack([checks, checks[:, ::-1]])).dual).points is None


@pytest.mark.parametrize(
    ("q", "n", "designed", "distance"),
    [
        # Augot, Charpin and Sendrier (1992).
        (2, 255, 37, 37),
        (2, 255, 59, 61),
        (2, 511, 45, 45),
        # A designed distance that divides the length, or is a power of q less 1, is the true one.
        (2, 1023, 93, 93),
        (2, 511, 63, 63),
        (3, 242, 26, 26),
        (4, 255, 51, 51),
    ],
)
def test_fixed_subcodes_reach_the_published_distance(q, n, designed, distance):
    code = bch(q, n, designed)
    assert hunt(FixedSubcodes, code, distance) == distance
    assert hunt(FixedSubcodes, extended(code), distance + 1) == distance + 1


def test_a_shortened_code_takes_words_from_the_cyclic_one():
    rows = bch(2, 511, 63).form.generator
    assert hunt(FixedSubcodes, spanned(2, rows[:-20, :-20]), 63) == 63


def test_the_two_hunts_share_bounds():
    code = bch(2, 255, 17)
    bounds = CheckedBounds(code, 17)
    for steps in cycle([kind(code.form).steps(bounds) for kind in (InformationSetDecoding, FixedSubcodes)]):
        if next(steps, None) is None:
            break
    assert bounds.upper == 17


def test_the_solver_hunts_where_it_cannot_exhaust():
    assert not DistanceSolver().distance(bch(2, 511, 63)).at_least(64)
