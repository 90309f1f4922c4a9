"""Codes of the greatest length, where all but the search can take the time."""

import json
import time

import numpy as np
import pytest

from tests import naive
from verifier.algebra.field import finite_field
from verifier.algebra.matrix import echelon_form, multiply
from verifier.engines import evidence, recorder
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
