"""Inputs that trip other tools, with their published answers."""

import json
from pathlib import Path

import pytest

GOLAY = ["x = var(GF(2))", "C = cyclic_code(23, sum(x^e for e in [0, 1, 5, 6, 7, 9, 11]))"]
ROWS = "block_code(F, [[1, 0, 1, a], [0, 1, a, a + 1]])"


@pytest.mark.parametrize("engine", ["enumerate", "z3"])
@pytest.mark.parametrize(("modulus", "d"), [("x^2+2x+2", 2), ("x^2 + x + 2", 3)])
def test_the_modulus_changes_the_answer(check, engine, modulus, d):
    given = [f'F = GF(9, "{modulus}")', "a = gen(F)"]
    assert check(given=given, then=[f"min_distance({ROWS}) == {d}"], engine=engine)["verdict"] == "proved"


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (["F = GF(9)", "a = gen(F)"], "the answer would depend on it"),
        (['F = GF(9, "x^2 + 2")'], "the factor x + 1"),
        (["F = GF(6)"], "6 is not a prime power"),
        (["M = matrix(GF(8), [[1, 5]])"], "from_ints"),
        (["C = block_code(GF(8), [[1, 5]])"], "from_ints"),
    ],
)
def test_refusals(check, given, cause):
    report = check(given=given, then=["1 == 1"])
    assert report["verdict"] == "error"
    assert cause in report["message"]


@pytest.mark.parametrize(
    ("given", "then"),
    [
        (
            ['C = conv_code(GF(2), [octal([133, 171], "msb_first")])'],
            ["free_distance(C) == 10", "[column_distance(C, j) for j in 0..6] == [2, 3, 3, 4, 4, 4, 4]"],
        ),
        (
            ['C = conv_code(GF(2), [octal([133, 171], "lsb_first")])'],
            ["free_distance(C) == 10", "[column_distance(C, j) for j in 0..6] == [2, 3, 3, 3, 4, 4, 5]"],
        ),
        (
            ["C = block_code(GF(2), [[1, 1, 0], [0, 1, 1], [1, 0, 1], [0, 0, 0]])"],
            [
                "[length(C), dimension(C), min_distance(C)] == [3, 2, 2]",
                "weight_distribution(C) == [1, 0, 3, 0]",
            ],
        ),
        (
            ["C = block_code(GF(2), [[0, 0, 0]])"],
            [
                "dimension(C) == 0",
                "min_distance(C) == inf",
                "[dimension(dual(C)), min_distance(dual(C))] == [3, 1]",
            ],
        ),
        (GOLAY, ["min_distance(C) == 7", "weight_distribution(C)[7..8] == [253, 506]"]),
        (
            [
                "F = GF(9)",
                "points = [v for v in vectors(F, 3) if v != 0 and [c for c in v if c != 0][0] == 1]",
                "C = block_code_from_checks(F, transpose(matrix(F, points)))",
            ],
            ["[length(C), dimension(C), min_distance(C)] == [91, 88, 3]"],
        ),
        (
            ["C = block_code(GF(2), [[1 for i in 1..70], [1 if i <= 67 else 0 for i in 1..70]])"],
            ["[length(C), dimension(C), min_distance(C)] == [70, 2, 3]"],
        ),
        (
            [
                "x = var(GF(2))",
                "C = cyclic_code(103, gcd(x^103 - 1, sum(x^r for r in {i^2 % 103 for i in 1..102})))",
            ],
            ["dimension(C) == 52", "min_distance(C) == 19"],
        ),
    ],
    ids=[
        "octal msb",
        "octal lsb",
        "dependent rows",
        "zero code",
        "Golay",
        "Hamming",
        "past a word",
        "QR 103",
    ],
)
def test_known_parameters(check, given, then):
    assert check(given=given, then=then)["verdict"] == "proved"


def test_the_designed_distance_is_not_the_distance(check):
    report = check(given=GOLAY, then=["min_distance(C) == 5"])
    assert (report["verdict"], report["counterexample"]) == ("refuted", {"min_distance(C)": "7"})


def test_an_odd_code_can_have_an_even_distance(check):
    text = Path(__file__).with_name("random_80_40.txt").read_text()
    rows = [[int(bit) for bit in row] for row in text.split()]
    assert any(sum(row) % 2 for row in rows)
    assert check(then=[f"min_distance(block_code(GF(2), {rows})) == 10"])["verdict"] == "proved"


@pytest.mark.parametrize("engine", ["enumerate", "z3"])
def test_a_catastrophic_encoder(check, engine):
    given = ["D = var(GF(2))", "C = conv_code(GF(2), [[1 + D, 1 + D^2]])"]
    report = check(given=given, then=["is_catastrophic(C)", "free_distance(C) == 4"], engine=engine)
    assert report["verdict"] == "proved"
    assert "infinite inputs give less (d = 3)" in report["remarks"][0]


def test_z3_proves_the_golay_bound_or_says_that_it_gave_up(check):
    claim = {"given": GOLAY, "then": ["min_distance(C) >= 7"], "engine": "z3"}
    assert (check(**claim)["verdict"], check(**claim)["engines"]) == ("proved", ["z3"])
    starved = check(**claim, timeout=0.002)
    assert starved["verdict"] == "undecided"
    assert "time limit" in starved["message"]


@pytest.mark.parametrize("engine", ["enumerate", "z3", "hypothesis"])
def test_hypotheses_that_nothing_meets(check, engine):
    given = [
        "G in matrices(GF(2), 2, 4)",
        "C = block_code(GF(2), G)",
        "dimension(C) == 2",
        "min_distance(C) == 3",
    ]
    assert check(given=given, then=["length(C) == 5"], engine=engine)["verdict"] == "vacuous"


def test_the_report_does_not_depend_on_the_workers(write, run, folder, tmp_path):
    field = ["F = GF(9)", "a in F", "b in F", "v in vectors(F, 2)"]
    write(name="true", given=field, then=["(a + b)^3 == a^3 + b^3"], engines=["enumerate", "z3", "hypothesis"])
    write(name="false", given=field, then=["dot(v, v) != a*b + 1"])
    write(name="sampled", given=field, then=["wt(v) + wt(a*b) < 3"], engines=["hypothesis"])
    write(
        name="distance",
        given=field[:3],
        then=["min_distance(block_code(F, [[1, 0, 1, 1], [0, 1, a, b]])) < 3"],
    )
    for jobs in (1, 2):
        assert run("check", folder, "--jobs", jobs, "--report", f"jobs-{jobs}").returncode == 1
    for name in ("report.json", "report.md"):
        assert (tmp_path / "jobs-1" / name).read_text() == (tmp_path / "jobs-2" / name).read_text()
    claims = json.loads((tmp_path / "jobs-1/report.json").read_text())["claims"]
    assert [claim["verdict"] for claim in claims] == ["refuted", "refuted", "refuted", "proved"]
