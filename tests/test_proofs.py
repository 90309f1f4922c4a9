import json

import pytest

from tests.conftest import report_of

OPENING = {"given": ["F = GF(7)", "D = var(F)", "a in nonzero(F)", "b in F", "v = (a + b*D) * (1 + D)"]}
ZERO = {"id": "1", "given": ["b == 0"], "then": ["wt(v) == 2"]}
NONZERO = {"id": "2", "given": ["b != 0"], "then": ["wt(v) >= 2", "v[1] == a + b"]}
FALSE = {"then": ["wt(v) == 3"]}
KNOWN = {"expect": "refuted"}


def proof(*cases, **top):
    def keys(table):
        return "".join(f"{key} = {json.dumps(value)}\n" for key, value in table.items())

    return keys({"title": "t", **OPENING, **top}) + "".join(f"[[case]]\n{keys(case)}" for case in cases)


def cases_of(report):
    return {case["id"]: (case["verdict"], case["covered"]) for case in report["cases"]}


@pytest.mark.parametrize("engine", ["enumerate", "z3"])
def test_a_sound_proof(check, engine):
    report = check(proof(ZERO, NONZERO), engine=engine)
    assert (report["verdict"], report["covered"], report["as_expected"]) == ("proved", True, True)
    assert cases_of(report) == {"1": ("proved", None), "2": ("proved", None)}


def test_each_case_counts_the_instances_that_meet_its_conditions(check):
    assert [case["instances"] for case in check(proof(ZERO, NONZERO))["cases"]] == [6, 36]


@pytest.mark.parametrize("engine", ["enumerate", "z3"])
def test_a_gap_shows_an_assignment_that_falls_through(check, engine):
    subcase = {"id": "2.1", "of": "2", "given": ["s = a + b", "s != 0"], **FALSE}
    report = check(proof(subcase, ZERO, NONZERO), engine=engine)
    assert cases_of(report) == {"2": ("proved", False), "2.1": ("proved", None), "1": ("proved", None)}
    assert (report["verdict"], report["counterexample"]) == ("refuted", {"a": "1", "b": "6"})


def test_a_cases_verdict_covers_its_own_lines_only(check):
    report = check(proof(ZERO, NONZERO, {"id": "2.1", "of": "2", **FALSE}))
    assert cases_of(report) == {"1": ("proved", None), "2": ("proved", True), "2.1": ("refuted", None)}
    assert report["verdict"] == "refuted"


def test_coverage_is_not_checked_when_a_subcase_brings_variables(check, write, run):
    text = proof({"id": "1", "given": ["n in 1.."], "then": ["wt(v * D^n) == wt(v)"]}, scope=["n in 1..3"])
    report = check(text)
    assert (report["verdict"], report["covered"]) == ("checked", None)
    assert "was not checked" in run("check", write(text)).stdout


def test_an_empty_case_is_flagged_and_fails_nothing(check):
    report = check(proof(ZERO, NONZERO, {"id": "3", "given": ["a == 0"], "then": ["false"]}))
    assert (report["verdict"], report["as_expected"], report["cases"][2]["verdict"]) == ("proved", True, "vacuous")


def test_a_proof_that_checks_nothing_does_not_pass(check):
    assert check(proof({"id": "1", "given": ["n in 1..0"], "then": ["false"]}))["verdict"] == "vacuous"


def test_a_value_that_no_case_uses_must_still_be_defined(check):
    assert check(proof(ZERO, NONZERO, given=[*OPENING["given"], "w = a / b"]))["verdict"] == "error"


@pytest.mark.parametrize(
    ("text", "as_expected"),
    [
        (proof(ZERO | FALSE, NONZERO), False),
        (proof(ZERO | FALSE, NONZERO, **KNOWN), False),
        (proof(ZERO | FALSE | KNOWN, NONZERO), True),
        (proof(ZERO | FALSE | KNOWN, NONZERO, **KNOWN), True),
        (proof(ZERO | KNOWN, NONZERO), False),
        (proof(ZERO, NONZERO, **KNOWN), False),
        (proof(ZERO | FALSE | KNOWN, NONZERO | FALSE, **KNOWN), False),
        (proof(ZERO | FALSE | KNOWN, **KNOWN), False),
        (proof(ZERO | FALSE | KNOWN, expect_gap=True), True),
        (proof(ZERO, expect_gap=True), True),
        (proof(ZERO, **KNOWN), True),
        (proof(ZERO | FALSE, expect_gap=True), False),
        (proof(ZERO, NONZERO, expect_gap=True), False),
        (proof(ZERO, **FALSE, **KNOWN), False),
        (proof(ZERO, NONZERO, {"id": "3", "given": ["a == 0"], **FALSE, **KNOWN}), False),
    ],
    ids=lambda value: "" if isinstance(value, str) else None,
)
def test_each_known_erratum_needs_its_own_mark(check, text, as_expected):
    assert check(text)["as_expected"] is as_expected


def test_the_report_leads_from_a_wrong_step_to_the_conclusions_that_fail(check, write, run):
    parent = NONZERO | {"then": ["v[2] == 1", "v[1] != 0", "wt(v) >= 2"]}
    cancels = {"id": "2.1", "of": "2", "given": ["a == 6", "b == 1"], **FALSE}
    text = proof(ZERO, parent, cancels, {"id": "2.2", "of": "2", "then": ["v != 0"]})
    assert [step["leads_to"] for step in check(text)["cases"][1]["steps"]] == [[], ["2.1"], []]
    shown = run("check", write(text)).stdout
    assert "└─ case 2  refuted" in shown
    assert "the first wrong step is in case 2: v[2] == 1" in shown
    assert "v[1] != 0, leads to false conclusions in 2.1" in shown


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (proof(ZERO, ZERO), 8, "two cases `1`"),
        (proof({"then": ["true"]}), 3, "needs an `id`"),
        (proof(ZERO, NONZERO | {"of": "11"}), 11, "did you mean `1`?"),
        (proof(ZERO | {"of": "2"}, NONZERO | {"of": "1"}), 12, "subcase of itself"),
        (proof(ZERO, NONZERO | {"thne": []}), 11, "did you mean `then`?"),
        (proof(ZERO | {"given": ["c = 1"]}, NONZERO | {"then": ["c == 1"]}), 10, "unknown name `c`"),
        (proof(ZERO | {"expect_gap": True}), 7, "needs subcases"),
        (proof(ZERO, exists=["c in F"]), 3, "cannot have `exists`"),
        (proof({"id": "1"}), 1, "asserts nothing"),
    ],
    ids=lambda value: "" if isinstance(value, str) else None,
)
def test_bad_cases(check, text, line, cause):
    message = check(text)["message"]
    assert f"line {line}: " in message
    assert cause in message


@pytest.mark.parametrize(
    ("limit", "verdict"), [("m <= 10", "checked"), ("m in 1..10", "checked"), ("m <= 100", "refuted")]
)
def test_a_case_outside_the_scope_is_not_proved(write, run, limit, verdict):
    path = write(
        f"""title = "t"
        scope = ["{limit}"]
        case = [{{id = "a", then = ["1 < 2"]}}, {{id = "b", given = ["m in 1..100", "m > 50"], then = ["m < 0"]}}]"""
    )
    report = report_of(path)
    assert (report["verdict"], report["cases"][1]["outside_scope"]) == (verdict, verdict == "checked")
    if verdict == "checked":
        assert "case b  vacuous  outside the scope" in run("check", path).stdout
