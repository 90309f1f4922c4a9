"""Where numbers meet field values, and where values over different fields meet."""

import pytest

BINARY = ["F = GF(2)", "x = var(F)"]
TWO_MODULI = ["K = GF(8, 'x^3 + x + 1')", "L = GF(8, 'x^3 + x^2 + 1')"]


@pytest.mark.parametrize(
    "line",
    [
        "roots(x^2 - 1) == {1, -1}",
        "{1, -1} == roots(x^2 - 1)",
        "F == 0..3 and F != {0, 2}",
        "{vector(F, [1, 0])} == {[1, 0], [-1, 0]}",
        "len({1, -1, primitive_element(GF(4))}) == 2",
        "{1, -1} in subsets(F, 1) and {1, -1} not in subsets(F, 2)",
        "{1, -1} != {1}",
    ],
)
def test_numbers_that_are_one_element_are_one_member(check, line):
    report = check(given=BINARY, then=[line, f"not ({line})"])
    assert [step["verdict"] for step in report["steps"]] == ["proved", "refuted"], report["message"]


@pytest.mark.parametrize(
    ("given", "line"),
    [
        ([], "dimension(polynomial_code(4, prod(x - i for i in 1..0))) == 4"),
        (["g = prod(x - a for a in roots(x^2 + x + 1))"], "g(1) == 1 and g[0] == 1 and derivative(g) == 0"),
        (["S in subsets(factors(x^7 - 1))"], "dimension(cyclic_code(7, prod(S))) == 7 - sum(deg(f) for f in S)"),
        (["y = var(GF(4))"], "field_of(polynomial_code(3, prod(y - i for i in 1..0))) == GF(4)"),
        (["v in vectors(F, 6)"], "prod(v[i] for i in 6..5) == -1 and sum(v[i] for i in 1..0) == 2"),
        ([], "sum(deg(x^i) for i in 1..0) < 1 and sum(vector(F, [i, 1]) for i in 1..0) == [0, 0]"),
    ],
)
def test_an_empty_sum_or_product_is_of_the_kind_of_its_terms(check, given, line):
    report = check(given=[*BINARY, *given], then=[line], cross_check=True)
    assert report["verdict"] == "proved", report["message"]


def test_the_field_of_an_empty_product_follows_the_variables(check):
    given = ["q in 2..5", "F = GF(q)", "g = prod([])"]
    assert check(given=given, then=["len(polynomial_code(2, g)) == q^2"])["verdict"] == "proved"


def test_a_field_in_doubt_is_not_guessed(check):
    for given, g in [([*BINARY, "y = var(GF(3))"], "prod([])"), ([*BINARY, "K = GF(4)"], "1"), (BINARY, "1011")]:
        assert "must be a polynomial" in check(given=given, then=[f"length(polynomial_code(7, {g})) == 7"])["message"]


@pytest.mark.parametrize(
    "line",
    [
        "block_code(K, [[1, 1]]) != block_code(L, [[1, 1]])",
        "conv_code(K, [[1, 1]]) != conv_code(L, [[1, 1]])",
        "block_code(K, [[1, 1]]) not in {block_code(L, [[1, 1]])}",
        "[block_code(GF(2), [[1, 1]])] != [block_code(GF(4), [[1, 1]])]",
        "K != L",
    ],
)
def test_values_over_different_fields_are_not_compared(check, line):
    assert "cannot be combined" in check(given=TWO_MODULI, then=[line])["message"]


def test_they_can_still_be_quantified_over(check):
    given = [*TWO_MODULI, "F in [K, L]", "C in [block_code(K, [[1, 1]]), block_code(L, [[1, 0]])]"]
    report = check(given=given, then=["length(C) + len(F) == 10", "min_distance(C) == 2"])
    assert ([step["verdict"] for step in report["steps"]], report["instances"]) == (["proved", "refuted"], 4)


@pytest.mark.parametrize(
    ("line", "is_reduced"),
    [
        ("sum(A[i] * x^i for i in 0..7) == 1 + 5x³ + 9x⁴ + x⁷", True),
        ("sum(A[i] * x^i for i in 0..7) == 1 + x³ + x⁴ + x⁷", True),
        ("rank(matrix(F, [[1, 2]])) == 1", True),
        ("(1 - x)^2 == 1 + x² and A[3] == 7", False),
    ],
)
def test_a_remark_says_when_integers_were_reduced(check, line, is_reduced):
    report = check(given=[*BINARY, "A = weight_distribution(hamming_code(F, 3))"], then=[line])
    assert report["verdict"] == "proved"
    assert any("were reduced modulo 2" in remark for remark in report["remarks"]) == is_reduced


@pytest.mark.parametrize(
    ("rows", "is_delay"),
    [
        ("[[x, x + x^2]]", True),
        ("[[1, 0, 1], [1, x^2, 1 + x^2]]", True),
        ("[[x + x^2, x + x^3]]", False),
        ("[[1 + x, 0]]", False),
    ],
)
def test_a_remark_says_when_the_common_factor_is_a_delay(check, rows, is_delay):
    report = check(given=BINARY, then=[f"not is_catastrophic(conv_code(F, {rows}))"])
    assert report["verdict"] == "refuted"
    assert any("a delay" in remark for remark in report["remarks"]) == is_delay


def test_the_remark_does_not_depend_on_what_was_checked_before(check):
    claim = {"given": ["v in vectors(GF(3), 5)"], "then": ["v[0] * 4 == v[0] and v[1] + wt(v) == wt(v) + v[1]"]}
    first, second = check(**claim), check(**claim)
    assert first["remarks"] == second["remarks"] != []
