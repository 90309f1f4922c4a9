"""The errata in claims/abreu, each confirmed by a second method."""

import re
from pathlib import Path

import galois
import numpy as np
import pytest

from tests import naive
from tests.conftest import report_of

CLAIMS = Path(__file__).parents[1] / "claims/abreu"
F11 = naive.galois_field(11)


def polynomial(coefficients):
    return galois.Poly(coefficients, field=F11, order="asc")


@pytest.mark.parametrize("engine", ["enumerate", "z3"])
def test_theorem_2_is_refuted_by_a_word_of_weight_11(engine):
    report = report_of(CLAIMS / "theorem-2.claim.toml", engine=engine)
    assert (report["verdict"], report["engines"]) == ("refuted", [engine])
    message = galois.Poly.Str(report["counterexample"]["message"].replace("D", "x"), field=F11)
    word = [message * polynomial(g) for g in ([8, 5, 1, 1, 5, 8], [8, 6, 1, 1, 6, 8])]
    assert sum(len(part.nonzero_coeffs) for part in word) == 11 == int(report["counterexample"]["weight"])


def test_no_word_of_theorem_2s_code_is_lighter():
    assert report_of(CLAIMS / "theorem-2-corrected.claim.toml")["verdict"] == "proved"
    blocks = np.array([[8, 8], [5, 6], [1, 1], [1, 1], [5, 6], [8, 8]])[:, None]
    assert naive.free_distance_of_one_row(11, blocks) == 11


def test_z3_proves_lemma_1():
    assert report_of(CLAIMS / "lemma-1.claim.toml", engine="z3")["verdict"] == "proved"


def test_the_remark_on_f13_fails_at_alpha_2():
    assert report_of(CLAIMS / "remark-q13.claim.toml")["counterexample"]["alpha"] == "2"
    blocks = np.array([[8, 8], [7, 6], [1, 1], [1, 1], [7, 6], [8, 8]])[:, None]
    assert naive.free_distance_of_one_row(13, blocks) == 12


def test_the_printed_factorisation_is_off_by_one_term():
    assert report_of(CLAIMS / "remark-factorisation.claim.toml")["verdict"] == "refuted"
    quotient = polynomial([8, 5, 1, 1, 5, 8]) // polynomial([1, 1])
    common = 8 * polynomial([1, 10, 1, 10, 1]) + 5 * polynomial([0, 1, 10, 1])
    assert quotient == common + polynomial([0, 0, 1]) != common + polynomial([0, 0, 1, 1])


def test_the_witness_for_the_conjecture():
    witness = report_of(CLAIMS / "conjecture.claim.toml")["witness"]
    changed = [list(map(int, re.findall(r"\d+", witness[name].split("[")[1]))) for name in ("G3", "G4", "G5")]
    blocks = np.array([[8, 8], [5, 6], [1, 1], *changed])[:, None]
    assert galois.gcd(*naive.full_size_minors(11, blocks)).degree == 0
    assert naive.free_distance_of_one_row(11, blocks) == 12


def block(u, i):
    """Block i of the codeword of Theorem 2 for the input u, in plain integers."""
    taps = [[8, 8], [5, 6], [1, 1], [1, 1], [5, 6], [8, 8]]
    return [sum(c * taps[i - t][j] for t, c in enumerate(u) if 0 <= i - t <= 5) % 11 for j in (0, 1)]


@pytest.mark.parametrize(
    ("u", "i", "printed", "actual"),
    [
        ([1, 9, 10], 5, [3, 5], [8, 6]),
        ([1, 0, 0, 0, 1], 6, [9, 9], [1, 1]),
        ([1, 4, 0, 3, 7], 4, [5, 9], [3, 7]),
        ([1, 9, 1, 1, 1], 1, [0, 5], [0, 1]),
        ([1, 9, 8, 1, 1], 5, [2, 1], [1, 0]),
    ],
    ids=["2.2f", "4", "4.7.4.4b", "4.8.2", "4.8.2.2"],
)
def test_the_blocks_that_the_proof_gets_wrong(u, i, printed, actual):
    assert block(u, i) == actual != printed


def test_the_weights_that_the_proof_gets_wrong():
    assert block([1, 1, 2], 2) == [0, 1]
    assert block([1, 2, 0, 4, 2], 6) == [0, 0]
