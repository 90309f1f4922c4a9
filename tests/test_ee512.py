"""The errata in claims/ee512, each confirmed by a second method."""

import json
import re
from itertools import combinations
from pathlib import Path

import galois
import numpy as np

from tests import naive
from tests.conftest import report_of

CLAIMS = Path(__file__).parents[1] / "claims/ee512"
F16 = naive.galois_field(16)
ALPHA = F16.primitive_element


def report_on(problem):
    return report_of(CLAIMS / f"problem-{problem}.claim.toml")


def false_lines(report):
    """The values that each false line compares, by the line's text."""
    return {step["text"]: step["observed"] for step in report["steps"] if step["verdict"] == "refuted"}


def binary(*degrees):
    """A binary polynomial as an integer, with bit i for the coefficient of x^i."""
    return sum(1 << degree for degree in degrees)


def test_problem_7_drops_a_term_of_the_remainder_and_decodes_to_a_non_codeword():
    g = binary(0, 1, 2, 4, 5, 8, 10)
    received = int("000001101000100"[::-1], 2)
    printed = int("110101101000100"[::-1], 2)
    code = {0}
    for shift in range(5):
        code |= {word ^ (g << shift) for word in code}
    (nearest,) = (word for word in code if (word ^ received).bit_count() <= 3)
    assert nearest ^ received == binary(4, 9, 14)

    found = false_lines(report_on("7"))
    remainder = galois.Poly.Str(found["r % g == x^3 + x + 1"]["r % g"], field=naive.galois_field(2))
    assert int(remainder) == received ^ g ^ (g << 2) == binary(0, 1, 3, 7)
    assert printed not in code
    assert "c_hat in C" in found
    decoded = found["bch_decode(received, alpha, 7) == [c_hat]"]["bch_decode(received, alpha, 7)"]
    assert int("".join(re.findall("[01]", decoded))[::-1], 2) == nearest


def test_the_check_polynomial_of_problem_9a_lacks_the_factor_x_plus_1():
    g = galois.Poly.Roots(ALPHA ** np.arange(1, 5))
    printed = galois.Poly.Roots(ALPHA ** np.arange(5, 15))
    h = galois.Poly.Degrees([15, 0], field=F16) // g
    assert h == printed * galois.Poly([1, 1], field=F16)

    report = report_on("9a")
    assert list(false_lines(report)) == ["h == prod(x + alpha^i for i in 5..14)"]
    assert report["counterexample"]["alpha"] == "gen(F16)"
    found = re.sub(
        r"gen\(F16\)(?:\^(\d+))?", lambda power: str(ALPHA ** int(power[1] or 1)), report["counterexample"]["h"]
    )
    assert galois.Poly.Str(found, field=F16) == h


def test_the_cases_of_problem_13b_miss_a_codeword_although_the_distance_is_4():
    checks = np.hstack([F16.Identity(3), ALPHA ** np.outer([1, 2, 3], np.arange(15))])
    report = report_on("13b")
    assert (report["verdict"], report["covered"], false_lines(report)) == ("refuted", False, {})
    assert [case["verdict"] for case in report["cases"]] == ["proved"] * 4

    # The printed cases have at most one nonzero symbol in the head.
    head = F16(json.loads(report["coverage"]["counterexample"]["head"]))
    assert np.count_nonzero(head) >= 2
    word = np.concatenate([head, np.linalg.solve(checks[:, 3:6], head), F16.Zeros(12)])
    assert not (checks @ word).any()

    assert all(np.linalg.det(checks[:, columns]) != 0 for columns in combinations(range(18), 3))
    assert report_on("13b-corrected")["verdict"] == "proved"


def test_the_equispaced_roots_of_problem_13b_are_one_more_than_their_count():
    report = report_on("13b-equispaced")
    m, r, d = (int(report["counterexample"][name]) for name in "mrd")
    alpha = naive.galois_field(2**m).primitive_element
    roots = {int(alpha ** (1 + r * i)) for i in range(d)}
    assert len(roots) == d
    assert false_lines(report) == {"len(listed) == d - 1": {"len(listed)": str(len(roots)), "d - 1": str(d - 1)}}
