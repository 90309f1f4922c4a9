"""The meet-in-the-middle search against naive enumeration and published distances."""

import math
from itertools import islice

import numpy as np
import pytest

from tests import naive
from tests.evaluating import evaluate
from verifier import budget
from verifier.algebra.field import finite_field
from verifier.algebra.polynomial import Poly
from verifier.codes.block import BlockCode
from verifier.codes.distances import DistanceSolver
from verifier.distance import syndromes
from verifier.distance.bounds import Bounds
from verifier.distance.shapes import Systematic
from verifier.distance.syndromes import SyndromeSearch

SIZES = {2: (16, 9), 3: (11, 6), 4: (9, 5), 5: (8, 4), 7: (7, 4), 8: (6, 3), 9: (6, 3), 25: (5, 2), 27: (4, 2)}
"""For each field, the greatest length and dimension."""


def searched(code, lower=1):
    bounds = Bounds(lower=lower)
    steps = SyndromeSearch(code).steps(bounds)
    while bounds.lower < bounds.upper:
        next(steps)
    assert np.count_nonzero(bounds.word) == bounds.upper
    assert code.contains(bounds.word)
    return bounds.upper


@pytest.fixture(params=["as shipped", "in tiny steps", "in many parts", "in little memory", "with collisions"])
def tuning(request, monkeypatch):
    """The search is given the heaviest row, so that it has to find a light word by itself."""
    lightest_row, hashed_columns, priced = (
        Systematic.lightest_row,
        SyndromeSearch._hashed_columns,
        SyndromeSearch._priced,
    )

    def heavy_row(code):
        row = lightest_row(code)
        return row if np.count_nonzero(row) == 1 else max(code.generator, key=np.count_nonzero)[None]

    def with_little_memory(search, *arguments):
        monkeypatch.setattr(budget, "MEMORY_LIMIT", 2 * (syndromes._TERM_BYTES * search._terms + 1000))
        return priced(search, *arguments)

    def with_most_digits(search, stored, probing, digits, shifts):
        plan = priced(search, stored, probing, digits, shifts)
        return plan._replace(cost=-digits if search._field.p**digits < 30 else 1)

    def with_two_symbols(search):
        columns = hashed_columns(search)
        columns[:, 2:] = 0
        return columns

    monkeypatch.setattr(Systematic, "lightest_row", heavy_row)
    if request.param in ("in tiny steps", "with collisions"):
        monkeypatch.setattr(syndromes, "STEP_COST", 20)
        monkeypatch.setattr(syndromes, "_PACKED_AT_ONCE", 200)
    if request.param == "in many parts":
        monkeypatch.setattr(SyndromeSearch, "_priced", with_most_digits)
    if request.param == "in little memory":
        monkeypatch.setattr(SyndromeSearch, "_priced", with_little_memory)
    if request.param == "with collisions":
        monkeypatch.setattr(SyndromeSearch, "_hashed_columns", with_two_symbols)
        monkeypatch.setattr(syndromes, "_MATCHES", 3)


@pytest.mark.parametrize("q", SIZES)
def test_random_codes(q, tuning):
    """The sparse ones have zero and repeated columns."""
    rng, (n, k) = np.random.default_rng(q), SIZES[q]
    for density in [0.4, 0.7, 1, 1, 1] * 3:
        shape = rng.integers(k // 2, k + 1), n if density == 1 else rng.integers(1, n + 1)
        rows = rng.integers(q, size=shape) * (rng.random(shape) < density)
        if rows.any():
            assert searched(Systematic.spanned_by(finite_field(q), rows)) == naive.min_distance(q, rows)


def moves_left(q, rows):
    words = set(map(tuple, naive.times(q, naive.all_vectors(q, len(rows)), rows).tolist()))
    return all((*word[1:], 0) in words for word in words if not word[0])


@pytest.mark.parametrize("q", [2, 3, 4, 5, 9])
def test_the_shift_is_used_only_where_it_holds(q, tuning, monkeypatch):
    field, rng, (n, k) = finite_field(q), np.random.default_rng(q), SIZES[q]
    for trial in range(4):
        if trial == 1:
            monkeypatch.setattr(SyndromeSearch, "_seems_to_shift", True)
        g = [1, *rng.integers(q, size=n - k - 1).tolist(), 1]
        rows = BlockCode.multiples_of(field, n, Poly.of(field, g)).rows
        spoiled, light_at_the_end = rows.copy(), rows.copy()
        spoiled[-1, -1] = 0
        light_at_the_end[-1] = [0] * (n - 2) + [1, 1]
        padded = np.hstack([0 * rows[:, :1], rows])
        for variant in (rows, spoiled, light_at_the_end, padded, rows[:, ::-1], rng.permutation(rows, axis=1)):
            code = Systematic.spanned_by(field, variant)
            assert SyndromeSearch(code)._shifts == moves_left(q, variant)
            assert searched(code) == naive.min_distance(q, variant)


@pytest.mark.parametrize(("q", "weight"), [(2, 2), (2, 3), (2, 4), (2, 5), (2, 6), (3, 3), (3, 4), (4, 3), (5, 3)])
def test_a_single_lightest_word_is_found_wherever_it_lies(q, weight, tuning):
    rng, n = np.random.default_rng(weight), 2 * weight + 3
    for support in (range(weight), range(n - weight, n), *(rng.permutation(n)[:weight] for _ in range(4))):
        rows = np.array([[0] * n, [1] * n])
        rows[0, support] = rng.integers(1, q, size=weight)
        assert searched(Systematic.spanned_by(finite_field(q), rows), lower=weight) == weight


@pytest.mark.parametrize(("q", "n", "weight"), [(2, 10, 5), (2, 10, 6), (3, 7, 3), (3, 7, 4), (4, 6, 4)])
def test_every_split_of_every_word_is_met_once(q, n, weight, tuning, monkeypatch):
    """A word has many splits, so a walk that skipped some would still find most words."""
    field, met = finite_field(q), []

    def record(search, matches, stored, bounds):
        for match in matches.tolist():
            sides = np.zeros((2, n), dtype=int)
            for place, term in enumerate(match):
                sides[int(place >= weight - stored), term // (q - 1)] = term % (q - 1) + 1
            if np.array_equal(*naive.times(q, sides, code.dual.generator.T)):
                met.append((stored, *match))

    monkeypatch.setattr(SyndromeSearch, "_offer_a_word", record)
    multiples = BlockCode.multiples_of(field, n, Poly.of(field, [1, 1, 0, 1]))
    for rows, shifts in [(multiples.rows, True), (multiples.rows[:, [1, 0, *range(2, n)]], False)]:
        code = Systematic.spanned_by(field, rows)
        met.clear()
        list(SyndromeSearch(code)._search(weight, Bounds()))
        words = naive.times(q, naive.all_vectors(q, n - 3), rows)
        count = sum(np.count_nonzero(word) == weight and (word[0] != 0 or not shifts) for word in words) // (q - 1)
        assert len(met) == len(set(met)) == count * math.comb(weight - shifts, met[0][0])


def crc(polynomial, length):
    field = finite_field(2)
    return BlockCode.multiples_of(field, length, Poly.of(field, [int(bit) for bit in f"{polynomial:b}"[::-1]])).form


def shuffled(code):
    checks = np.random.default_rng(0).permutation(code.dual.generator, axis=1)
    return Systematic.spanned_by(code.field, checks).dual


@pytest.mark.parametrize(
    ("polynomial", "length", "distance"),
    [
        (0x104C11DB7, 203, 7),
        (0x104C11DB7, 204, 6),
        (0x104C11DB7, 300, 6),
        (0x104C11DB7, 301, 5),
        (0x104C11DB7, 3006, 5),
        (0x104C11DB7, 3007, 4),
        (0x11EDC6F41, 5275, 6),
        (0x11EDC6F41, 5276, 4),
    ],
)
def test_the_lengths_at_which_a_crc_loses_distance(polynomial, length, distance):
    assert searched(crc(polynomial, length)) == distance


def test_the_only_light_word_of_a_crc_is_found_without_the_shift():
    assert searched(shuffled(crc(0x104C11DB7, 3007))) == 4


@pytest.mark.parametrize(
    ("code", "distance"),
    [
        ("cyclic_code(2047, minimal_polynomial(a, GF(2)) * minimal_polynomial(a^-1, GF(2)))", 5),  # Melas
        ("bch_code(GF(2), root_of_unity(GF(2), 257), 2)", 5),  # Zetterberg
        ("qr_code(GF(2), 23)", 7),
        ("qr_code(GF(3), 11)", 5),
        ("extend(qr_code(GF(4), 11))", 6),
        ("grs_code(GF(65537), [1, 2, 3, 5, 8], 3)", 3),
    ],
)
def test_published_distances(code, distance):
    form = evaluate(code, {"a": "root_of_unity(GF(2), 2047)"}).form
    assert searched(form) == searched(shuffled(form)) == distance


def test_the_solver_chooses_it_and_its_reason_names_the_shift():
    distance = DistanceSolver(theorems=False).distance(BlockCode(crc(0x104C11DB7, 3006)))
    assert distance.exact() == 5
    assert distance.bounds.reason.as_data() == {"kind": "syndromes", "below": 5, "shift": True}


def test_more_checks_than_a_hash_has_bits():
    rng = np.random.default_rng(0)
    rows = rng.integers(2, size=(12, 150))
    rows[0] = rows[1] ^ np.isin(np.arange(150), [3, 70, 71, 140, 149])
    assert searched(Systematic.spanned_by(finite_field(2), rows)) == naive.min_distance(2, rows) == 5


def test_a_weight_that_another_search_settles_is_left_unfinished():
    code, bounds = shuffled(crc(0x104C11DB7, 3006)), Bounds(lower=4)
    steps = SyndromeSearch(code).steps(bounds)
    assert len(list(islice(steps, 5))) == 5
    assert bounds.lower == 4
    bounds.lower = 5
    while bounds.upper > 5:
        next(steps)
        assert bounds.lower == 5


def test_terms_that_do_not_fit_the_memory_make_it_hopeless(monkeypatch):
    monkeypatch.setattr(budget, "MEMORY_LIMIT", 1000)
    assert SyndromeSearch(crc(0x104C11DB7, 300)).cost(5) == np.inf
    with pytest.raises(MemoryError):
        searched(crc(0x104C11DB7, 300))
