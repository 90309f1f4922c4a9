"""Codes of the greatest length, where all but the search can take the time."""

import json
import time
import tracemalloc

import numpy as np
import pytest

from tests import naive
from tests.evaluating import evaluate
from verifier.algebra.field import finite_field
from verifier.algebra.matrix import echelon_form, multiply
from verifier.algebra.polynomial import Poly
from verifier.codes.block import BlockCode
from verifier.distance.shapes import Systematic
from verifier.engines import evidence, recorder
from verifier.errors import InputError, TooLarge
from verifier.language.notation import Notation
from verifier.replay.certificate import Certificate
from verifier.replay.words import replay_word


def test_a_long_code_is_decided_reported_and_replayed(write, run, tmp_path):
    given = ["x = var(GF(2))", "C = polynomial_code(4096, 1 + x)"]
    write(name="false", given=given, then=["min_distance(C) == 3"], expect="refuted")
    path = write(name="true", given=given, then=["min_distance(C) == 2"])
    assert run("check", path.parent, "--timeout", 10, "--jobs", 1, "--report", "out").returncode == 0
    report = tmp_path / "out" / "report.json"
    assert [claim["verdict"] for claim in json.loads(report.read_text())["claims"]] == ["refuted", "proved"]
    assert report.stat().st_size < 10**6
    assert run("replay", report).returncode == 0


@pytest.mark.parametrize(
    ("code", "distance"),
    [
        ("hamming_code(GF(2), 12)", 3),
        ("reed_muller_code(GF(2), 1, 12)", 2048),
        ("extend(polynomial_code(1023, 1 + var(GF(2))^3 + var(GF(2))^10))", 4),
        ("polynomial_code(4096, 1 + var(GF(9)))", 2),
    ],
)
def test_long_codes_of_high_and_low_rate(check, code, distance):
    report = check(then=[f"min_distance({code}) == {distance}"])
    assert report["verdict"] == "proved"
    replay_word(Certificate(**report["distances"][0]["certificate"]))


@pytest.mark.parametrize(("distance", "verdict"), [(1, "proved"), (2, "refuted")])
def test_describing_a_verdict_is_off_the_clock(check, monkeypatch, distance, verdict):
    describe = evidence.describe_distance

    def slowly(*arguments):
        time.sleep(0.6)
        return describe(*arguments)

    for module in (evidence, recorder):
        monkeypatch.setattr(module, "describe_distance", slowly)
    report = check(then=[f"min_distance(polynomial_code(40, var(GF(4)))) == {distance}"], timeout=0.5)
    assert (report["verdict"], [each["upper"] for each in report["distances"]]) == (verdict, [1])


@pytest.mark.parametrize("q", [2, 3, 4, 7])
def test_elimination_and_products_agree_with_galois(q, monkeypatch):
    # So that the dense matrices are handed to FLINT half way, and the sparse ones are not.
    monkeypatch.setattr("verifier.algebra.matrix._CONVERSION_COST", 3)
    field, oracle, rng = finite_field(q), naive.galois_field(q), np.random.default_rng(q)
    shapes = [(0, 40, 1), (3, 33, 0), (40, 40, 0.05), (30, 64, 1), (70, 45, 0.1), (300, 5, 1)]
    for rows, columns, density in shapes:
        matrix = rng.integers(q, size=(rows, columns)) * (rng.random((rows, columns)) < density)
        matrix[rows // 2 :: 3] = matrix[:1]
        expected = [row for row in oracle(matrix).row_reduce().tolist() if any(row)] if rows else []
        reduced, pivots = echelon_form(field, matrix)
        assert (reduced.tolist(), pivots) == (expected, [row.index(1) for row in expected])
    left, right = rng.integers(q, size=(2, 12, 12))
    assert (multiply(field, left, right) == oracle(left) @ oracle(right)).all()


@pytest.mark.parametrize("q", [4, 8, 9, 27, 32])
def test_large_matrices_over_extension_fields(q, monkeypatch):
    monkeypatch.setattr("verifier.algebra.matrix._BLOCK_ENTRIES", 200)
    field, rng = finite_field(q), np.random.default_rng(q)
    for rows, inner, columns in [(70, 9, 80), (3, 900, 4), (1, 80, 90), (90, 80, 1)]:
        left, right = rng.integers(q, size=(rows, inner)), rng.integers(q, size=(inner, columns))
        assert np.array_equal(multiply(field, left, right), naive.times(q, left, right))
    pivots = [*range(20), *range(30, 50)]
    echelon = np.triu(rng.integers(q, size=(90, 90)))[pivots]
    echelon[:, pivots] = np.eye(40, dtype=int)
    reduced, found = echelon_form(field, naive.times(q, rng.integers(q, size=(60, 40)), echelon))
    assert (reduced.tolist(), found, reduced.dtype) == (echelon.tolist(), pivots, np.int64)


def all_words(q, rows):
    return set(map(tuple, naive.times(q, naive.all_vectors(q, len(rows)), rows).tolist()))


@pytest.mark.parametrize(("q", "n"), [(2, 8), (3, 6), (4, 5), (9, 3)])
def test_a_code_held_by_its_redundancy(q, n, monkeypatch):
    monkeypatch.setattr("verifier.distance.shapes._TINY_GENERATOR", 0)
    field, rng, space = finite_field(q), np.random.default_rng(q), naive.all_vectors(q, n)
    for k in [*range(n + 1)] * 3:
        pivots = rng.permutation(n)[:k].tolist()
        rows = rng.integers(q, size=(k, n)) * (rng.random((k, n)) < 0.7)
        rows[:, pivots] = np.eye(k, dtype=int)
        code, words = Systematic(field, rows, pivots), all_words(q, rows)
        assert np.array_equal(code.generator, rows)
        assert np.array_equal(code.columns([n - 1, 0]), rows[:, [n - 1, 0]])
        assert code.dual.dimension == n - k
        assert np.array_equal(code.syndromes(space), naive.times(q, space, code.dual.generator.T))
        assert set(map(tuple, space[~code.syndromes(space).any(axis=1)].tolist())) == words
        assert all(code.contains(word[None]) == (tuple(word) in words) for word in rng.permutation(space)[:20])
        assert code.echelon.generator.tolist() == (naive.galois_field(q)(rows).row_reduce().tolist() if k else [])
        message = rng.integers(q, size=k)
        assert np.array_equal(code.encode(message), naive.times(q, message[None], rows))
        gone = rng.permutation(n)[: rng.integers(n)].tolist()
        cut = {word: tuple(a for i, a in enumerate(word) if i not in gone) for word in words}
        assert all_words(q, code.punctured(gone).generator) == set(cut.values())
        assert all_words(q, code.shortened(gone).generator) == {cut[w] for w in words if not any(w[i] for i in gone)}
        for other in (rows[1:], np.vstack([rows[1:], rng.integers(q, size=(1, n))])):
            assert code.includes(Systematic.spanned_by(field, other)) == (all_words(q, other) <= words)


@pytest.mark.parametrize("q", [2, 5, 9])
def test_a_word_is_expressed_in_the_rows_that_define_its_code(q):
    field, rng = finite_field(q), np.random.default_rng(q)
    g = [1, 0, 1, q - 1]
    banded = np.array([np.roll([*g, *[0] * 5], shift) for shift in range(6)])
    cyclic = BlockCode.multiples_of(field, 9, Poly.of(field, g))
    assert np.array_equal(cyclic.rows, banded)
    for code in (cyclic, BlockCode(cyclic.form), BlockCode.spanned_by(field, banded[[0, 0, 5, 4, 3, 2, 1]])):
        word = naive.times(q, rng.integers(q, size=(1, 6)), banded)
        message, used = code.expressed(word[0])
        assert np.array_equal(naive.times(q, message[None], code.rows), word)
        assert np.array_equal(naive.times(q, message[None, used], code.defining_rows(used)), word)
        assert code.expressed(np.eye(9, dtype=int)[0]) is None
    assert cyclic.dual.rows is cyclic.dual.defining_rows([0]) is cyclic.dual.expressed(np.zeros(9, dtype=int)) is None


SMALL_CODES = {
    "F": 'GF(9, "x^2 + 2x + 2")',
    "a": "gen(F)",
    "x": "var(F)",
    "A": "rs_code(a, 6)",
    "B": "polynomial_code(8, a*x^3 + x)",
    "N": "constacyclic_code(8, x^2 - a, a^4)",
    "Z": "block_code(F, [[0, 1, 0, a, 0, 0, 1, 2], [0, 0, 1, 1, 0, 0, a, 0]])",
}


def outcome(expression):
    try:
        value = evaluate(expression, SMALL_CODES)
    except InputError as error:
        return str(error)
    return (value.field, value.length, value.echelon_basis.tolist()) if isinstance(value, BlockCode) else value


@pytest.mark.parametrize(
    "operation",
    [
        "extend(C)",
        "puncture(C, [7, 0, 0])",
        "puncture(C, 1..6)",
        "puncture(C, 0..7)",
        "shorten(C, [1, 4])",
        "C + Z",
        "intersection(C, B)",
        "intersection(Z, C)",
        "[is_cyclic(C, c) for c in F]",
        "subfield_subcode(C, GF(3))",
        "embed(C, GF(81))",
        "conjugate(C)",
        "generator_polynomial(dual(dual(C)))",
    ],
)
def test_working_from_the_checks_gives_the_same_code(operation, monkeypatch):
    expressions = [operation.replace("C", code) for code in ("A", "B", "N", "dual(Z)", "dual(A)", "A + B")]
    plain = list(map(outcome, expressions))
    monkeypatch.setattr("verifier.codes.block.WHOLE_MATRIX_ENTRIES", 0)
    assert list(map(outcome, expressions)) == plain


def test_families_through_their_duals_are_the_same_codes(monkeypatch):
    expressions = [
        *(f"reed_muller_code(GF({q}), {r}, {m})" for q, m in [(2, 4), (3, 2), (4, 2), (5, 1)] for r in range(2, 8)),
        *(f"grs_code(F, [0, 1, a, a^2, a^5], {k}, [1, a, 2, a^3, 1])" for k in (3, 4, 5)),
        "grs_code(GF(11), [3, 0, 7, 8], 3, [1, 2, 3, 4])",
    ]
    plain = list(map(outcome, expressions))
    monkeypatch.setattr("verifier.codes.block.WHOLE_MATRIX_ENTRIES", 0)
    assert list(map(outcome, expressions)) == plain


@pytest.mark.parametrize("code", ["A", "dual(Z)", "A + B"])
def test_a_code_written_without_its_generator_reads_back(code, monkeypatch):
    monkeypatch.setattr("verifier.codes.block.WHOLE_MATRIX_ENTRIES", 0)
    value = evaluate(code, SMALL_CODES)
    assert evaluate(Notation({}).text(value)) == value


def test_codes_of_the_greatest_length_take_little_memory():
    names = {"a": "root_of_unity(GF(2), 16383)", "R": "rs_code(a, 16379)", "B": "subfield_subcode(R, GF(2))"}
    facts = [
        "B == bch_code(GF(2), a, 5) and dimension(B) == 16383 - 28 and is_cyclic(B)",
        "generator_polynomial(B) == minimal_polynomial(a, GF(2)) * minimal_polynomial(a^3, GF(2))",
        "generator_polynomial(B) in B and dimension(shorten(R, 0..99)) == 16279",
        "puncture(extend(B), [16383]) == B and is_subcode(dual(B), B)",
        "shorten(reed_muller_code(GF(2), 1, 14), [0]) == dual(hamming_code(GF(2), 14))",
        "dimension(reed_muller_code(GF(2), 12, 14)) == 16384 - 15",
    ]
    tracemalloc.start()
    try:
        assert evaluate(f"[{', '.join(facts)}]", names) == (True,) * len(facts)
        assert tracemalloc.get_traced_memory()[1] < 200e6
    finally:
        tracemalloc.stop()


def test_what_needs_a_huge_matrix_is_undecided(check):
    assert check(then=["rank(generator_matrix(hamming_code(GF(2), 14))) == 16369"])["verdict"] == "undecided"
    with pytest.raises(TooLarge):
        evaluate("polynomial_code(16385, 1 + var(GF(2)))")
