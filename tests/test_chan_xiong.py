"""The errata in claims/chan-xiong, each confirmed by a second method."""

import math
import shutil
import tomllib
from pathlib import Path

import galois
import numpy as np
import pytest

from tests import naive
from tests.conftest import report_of
from verifier import api

CLAIMS = Path(__file__).parents[1] / "claims/chan-xiong"
F8 = naive.galois_field(8)

# Example 5 as printed: G(D) = H0 + H1 D. The bits of an entry are its coefficients of θ², θ and 1.
EXAMPLE_5_H0 = [[1, 1, 1, 1, 1, 1, 1, 1], [0, 2, 4, 3, 6, 7, 5, 1], [0, 4, 6, 5, 2, 3, 7, 1]]
EXAMPLE_5_H1 = [[0, 7, 3, 2, 5, 6, 4, 1], [0, 7, 2, 7, 4, 5, 3, 1], [0, 3, 5, 4, 7, 2, 6, 1]]


def is_basic_row(q, blocks):
    entries = naive.full_size_minors(q, blocks)
    common = entries[0]
    for entry in entries[1:]:
        common = galois.gcd(common, entry)
    return common.degree == 0


def claim(name):
    return tomllib.loads((CLAIMS / f"{name}.claim.toml").read_text(encoding="utf-8"))


@pytest.fixture
def check_in_paper(check, folder):
    """Checks a claim that sees the paper's definitions."""
    shutil.copy(CLAIMS / "paper.toml", folder)
    return check


def encoder(blocks):
    """Over a prime field F, in the language."""
    return f"matrix(F, [[polynomial(F, entry) for entry in row] for row in {blocks.transpose(1, 2, 0).tolist()}])"


def shown(report):
    return [int(value) for value in report["shown"]["rows"][0]]


def test_example_5_differs_from_its_construction_in_one_entry(check_in_paper):
    assert F8.irreducible_poly == galois.Poly.Str("x^3 + x + 1")
    points = F8([0] + [int(F8(2) ** i) for i in range(1, 8)])
    built = np.array([(points**j).tolist() for j in (0, 1, 2, 5, 4, 3)])
    printed = np.array(EXAMPLE_5_H0 + EXAMPLE_5_H1)
    assert np.argwhere(built != printed).tolist() == [[4, 1]]
    for name, rows in [("example-5", printed), ("example-5-corrected", built)]:
        line = f"concat(coefficient(G, 0), coefficient(G, 1)) == matrix(F8, from_ints(F8, {rows.tolist()}))"
        assert check_in_paper(given=claim(name)["given"], then=[line])["verdict"] == "proved"


def test_the_printed_code_of_example_5_has_a_word_of_weight_5():
    word = F8([7, 5, 7, 0, 0, 4, 0, 1])
    assert not np.any(F8(EXAMPLE_5_H0 + EXAMPLE_5_H1) @ word)
    distance = api.free_distance(F8([EXAMPLE_5_H0, EXAMPLE_5_H1]), checks=True)
    assert distance.lower == distance.upper == np.count_nonzero(word) == 5
    steps = report_of(CLAIMS / "example-5.claim.toml")["steps"]
    assert {step["text"]: step["verdict"] for step in steps}["free_distance(V) == 7"] == "refuted"


def test_property_5_fails_for_a_code_that_is_not_mds(check_in_paper):
    n, k, delta = 2, 1, 1
    blocks = np.array([[[0, 1]], [[1, 0]]])
    assert is_basic_row(2, blocks)
    distances = [naive.column_distance(2, blocks, 0), naive.column_distance(2, blocks, 1)]
    free, bound = naive.free_distance(2, blocks), delta // k + math.ceil(delta / (n - k))
    assert distances.index(free) < bound
    scope = ["q in [2]", "n in [2]", "delta in [1]", f"C in [conv_code(F, {encoder(blocks)})]"]
    show = ["column_distance(C, 0)", "column_distance(C, 1)", "free_distance(C)", "bound"]
    report = check_in_paper(**{**claim("property-5"), "scope": scope, "show": show})
    assert (report["verdict"], shown(report)) == ("refuted", [*distances, free, bound])


def test_the_two_roundings_in_definition_3_disagree(check_in_paper):
    n, k, delta = 3, 1, 1
    blocks = np.array([[[2, 1, 1]], [[1, 1, 0]]])
    assert is_basic_row(3, blocks)
    down, up = delta // k + delta // (n - k), delta // k + math.ceil(delta / (n - k))
    at_down, at_up = naive.column_distance(3, blocks, down), naive.column_distance(3, blocks, up)
    assert at_down == (n - k) * (down + 1) + 1
    assert at_up < (n - k) * (up + 1) + 1
    scope = ["q in [3]", "n in [3]", "k in [1]", "delta in [1]", f"C in [conv_code(F, {encoder(blocks)})]"]
    show = ["L", "L_printed", "column_distance(C, L)", "column_distance(C, L_printed)", "d_c(C, L)"]
    report = check_in_paper(**{**claim("definition-3"), "scope": scope, "show": show})
    assert (report["verdict"], shown(report)) == ("refuted", [down, up, at_down, at_up, at_down])


@pytest.mark.parametrize("engine", ["enumerate", "hypothesis"])
def test_lemma_4_fails_on_its_scope_and_its_sample_unless_the_code_is_mds(check_in_paper, engine):
    lemma = claim("lemma-4")
    lemma["given"].remove("is_mds(conv_code(F, G))")
    assert check_in_paper(**lemma, engine=engine)["verdict"] == "refuted"
