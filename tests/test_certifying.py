"""Reasons from end to end: in the report, under --certify and replay --bounds, and with theorems switched off."""

import copy
import json
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import galois
import numpy as np
import pytest

from tests import naive
from tests.conftest import report_of
from verifier import api
from verifier.algebra.field import finite_field
from verifier.codes.block import BlockCode
from verifier.codes.distances import DistanceSolver, logging
from verifier.codes.invariants.block import MinimumDistance
from verifier.distance import lazy
from verifier.distance.brouwer_zimmermann import BrouwerZimmermann
from verifier.distance.supports import NoSupport
from verifier.engines import certifying
from verifier.replay.digest import digest
from verifier.report.baseline import differences
from verifier.run.replay import replay_claim
from verifier.theorems.zeros import ZerosTheorem

BINARY = ["F = GF(2)", "x = var(F)", "bch(n, d) = bch_code(F, root_of_unity(F, n), d)"]
GOLAY = "extend(qr_code(F, 23))"
GOPPA = [
    "E = GF(256)",
    "a = primitive_element(E)",
    "L = [a^(7i) for i in 0..199]",
    "g = prod(var(E) - a^(7i) for i in 200..207)",
    "G = subfield_subcode(dual(grs_code(E, L, 8, [1/g(b) for b in L])), F)",
]


def stacked(a, b, corner):
    A, B = (f"generator_matrix({code})" for code in (a, b))
    return f"block_code(F, block_matrix([[{A}, {corner}*{A}], [0*{B}, {B}]]))"


# Each distance is published, or follows from published ones by the construction.
KINDS = {
    "zeros": ("min_distance(block_code(F, generator_matrix(bch(255, 37))))", 37),
    "grs": ("min_distance(extend(rs_code(primitive_element(GF(64)), 32)))", 33),
    "extended": ("min_distance(extend(bch_code(GF(3), root_of_unity(GF(3), 80), 20)))", 21),
    "u|u+v": (f"min_distance({stacked('bch(127, 11)', 'bch(127, 21)', 1)})", 21),
    "direct sum": (f"min_distance({stacked('bch(127, 21)', 'bch(127, 23)', 0)})", 21),
    "product": (f"min_distance(block_code(F, kron(generator_matrix({GOLAY}), generator_matrix({GOLAY}))))", 64),
    "divisible": ("min_distance(qr_code(F, 79))", 15),
    "information sets": ("min_distance(qr_code(F, 47))", 11),
    "syndromes": ("min_distance(polynomial_code(300, polynomial(F, [0x104C11DB7 // 2^i for i in 0..32])))", 6),
    "trellis": ('free_distance(conv_code(F, [octal([10533, 17661], "msb_first")]))', 16),
    "supercode": ('min_distance(block_code(Zmod(4), ["11213000", "10121300", "10012130", "10001213"]))', 4),
}


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    path, entries = tmp_path_factory.mktemp("paper") / "claim.claim.toml", {}
    for kind, (quantity, distance) in KINDS.items():
        path.write_text(
            f'title = "t"\ngiven = {json.dumps(BINARY)}\nthen = {json.dumps([f"{quantity} == {distance}"])}'
        )
        entries[kind] = report_of(path, certify=True, timeout=60)
    return entries


def resealed(entry, **changes):
    entry = copy.deepcopy(entry)
    entry["distances"][0].update(changes)
    return entry | {"digest": digest(entry)}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_reason_is_found_certified_and_replayed(reports, kind):
    entry = reports[kind]
    (distance,) = entry["distances"]
    assert (entry["verdict"], entry["certified"], distance["certified"]) == ("proved", True, True)
    assert distance["reason"]["kind"] == kind
    replayed = replay_claim(entry, 60)
    assert (replayed.faults, replayed.bounds, replayed.is_rechecked) == ([], 1, True)
    assert not replay_claim(entry).is_rechecked


@pytest.mark.parametrize("kind", KINDS)
def test_a_raised_bound_or_a_moved_reason_is_rejected(reports, kind):
    entry, (_, distance) = reports[kind], KINDS[kind]
    no_word = {"upper": None, "certificate": None}
    assert not replay_claim(resealed(entry, **no_word), 60).faults
    assert replay_claim(resealed(entry, lower=distance + 1, **no_word), 60).faults
    assert replay_claim(resealed(entry, lower=None, **no_word), 60).faults
    assert replay_claim(resealed(entry, reason=None), 60).faults
    for other in (reports[name]["distances"][0] for name in KINDS if name != kind):
        assert replay_claim(resealed(entry, subject=other["subject"], reason=other["reason"]), 60).faults


def test_a_reason_cannot_bring_its_own_code_along(write):
    rows = {3: "1000110 0100101 0010011 0001111", 2: "1000110 0100101 0010011 0001100"}
    good, bad = (
        report_of(write(then=[f"min_distance(block_code(GF(2), {json.dumps(text.split())})) >= {d}"]))
        for d, text in rows.items()
    )
    (borrowed,) = good["distances"]
    bad["steps"][0]["text"] = bad["steps"][0]["text"].replace(">= 2", ">= 3")
    assert not replay_claim(resealed(bad, **borrowed), 60).is_rechecked
    moved = resealed(bad, subject=borrowed["subject"], reason=borrowed["reason"])
    assert "another code" in replay_claim(moved, 60).faults[0]


def test_a_refutation_by_a_lower_bound_is_rechecked(write):
    entry = report_of(write(given=BINARY, then=["min_distance(bch(255, 37)) < 37"]))
    assert (entry["verdict"], entry["certified"], replay_claim(entry).need_search) == ("refuted", None, 1)
    assert replay_claim(entry, 60).is_rechecked


def test_a_designed_distance_is_never_taken_for_the_distance(write):
    entry = report_of(write(given=BINARY, then=["min_distance(bch(127, 29)) == 29"]), certify=True)
    assert (entry["verdict"], entry["certified"]) == ("refuted", True)
    assert entry["steps"][0]["distances"][0]["lower"] == 31


@pytest.mark.parametrize(
    "line",
    [
        "min_distance(G) >= 17",
        "min_distance(extend(G)) >= 18",
        "min_distance(shorten(bch(255, 21), [3, 77, 100])) >= 21",
        "min_distance(puncture(bch(255, 21), [3, 77])) >= 19",
        "min_distance(shorten(bch(1023, 21), 0..300)) >= 21",
        "min_distance(grs_code(E, L, 150) ∩ dual(block_code(E, [[b^77 + a*b^9 + 1/b^3 for b in L]]))) >= 51",
    ],
)
def test_codes_that_are_built_from_others(write, line):
    entry = report_of(write(given=BINARY + GOPPA, then=[line]), certify=True, timeout=60)
    assert (entry["verdict"], entry["certified"]) == ("proved", True)


def test_a_grs_code_needs_no_tables(write):
    entry = report_of(write(then=["is_mds(grs_code(GF(2^31 - 1), [i^3 for i in 0..39], 20))"]), certify=True)
    assert (entry["verdict"], entry["certified"]) == ("proved", False)
    assert "fields" in entry["certification"]["doubt"]


def test_every_instance_is_certified_and_not_only_those_in_the_report(write, monkeypatch):
    keys = {"given": ["n in 2..20"], "then": ["min_distance(block_code(GF(2), [[1 for i in 1..n]])) == n"]}
    entry = report_of(write(**keys), certify=True)
    assert (entry["certified"], entry["distances"], entry["certification"]["confirmed"]) == (True, [], 2 * 19)
    assert report_of(write(then=["1 + 1 == 2"]), certify=True)["certified"] is None

    monkeypatch.setattr(BrouwerZimmermann, "steps", lambda _, b: iter([b.exclude_below(99, NoSupport(99)) or 0]))
    rows = "[[1, 0, 1, 1, 1], [0, 1, 1, 1, 1]]"
    path = write(
        given=["p in {2, 3, 5, 7, 11, 13, 17, 19, 23}"], then=[f"min_distance(block_code(GF(p), {rows})) == 4"]
    )
    assert report_of(path)["verdict"] == "proved"
    entry = report_of(path, certify=True)
    assert (entry["verdict"], entry["certified"], entry["as_expected"]) == ("error", False, False)
    assert "lighter word" in entry["message"]


def test_bounds_from_z3_and_from_samples_are_certified(write):
    path = write(given=["C in block_codes(GF(2), 3, 1)", "is_mds(C)"], then=["min_distance(dual(C)) == 2"])
    for engine in ("z3", "hypothesis"):
        assert report_of(path, certify=True, engine=engine)["certified"] is True


def test_an_exhaustion_that_would_outlast_the_limit_is_left_uncertified(write, monkeypatch):
    monkeypatch.setattr(certifying, "Certifier", partial(lambda real, _: real(0.5), certifying.Certifier))
    entry = report_of(write(given=BINARY, then=["min_distance(qr_code(F, 103)) == 19"], theorems=False), certify=True)
    assert (entry["verdict"], entry["certified"], entry["distances"][0]["certified"]) == ("proved", False, False)
    replayed = replay_claim(entry, 0.5)
    assert (replayed.faults, replayed.is_rechecked) == ([], False)
    assert "outlast" in replayed.doubts[0] and "outlast" in entry["certification"]["doubt"]


def test_with_no_theorems_the_bch_bound_is_not_used(write, monkeypatch):
    keys = {"given": BINARY, "then": ["min_distance(bch(255, 37)) >= 37"]}
    assert report_of(write(**keys), timeout=20)["verdict"] == "proved"
    monkeypatch.setattr(ZerosTheorem, "__init__", None)
    assert report_of(write(**keys), timeout=0.3, theorems=False)["verdict"] == "undecided"
    assert report_of(write(**keys, theorems=False), timeout=0.3)["verdict"] == "undecided"
    entry = report_of(write(given=BINARY, then=["min_distance(qr_code(F, 79)) == 15"], theorems=False))
    assert (entry["verdict"], entry["distances"][0]["by_theorem"]) == ("proved", False)
    assert "true or false" in report_of(write(**keys, theorems="no"))["message"]


def test_a_search_heeds_the_key(write, run):
    path = write(given=[*BINARY, "d in {37}"], then=["min_distance(bch(255, d)) >= d"], theorems=False)
    outcome = json.loads(run("search", path, "--json", "--candidate-timeout", 1, "--jobs", 1).stdout)
    assert (outcome["exhausted"], len(outcome["undecided"])) == (False, 1)


def test_a_saved_find_keeps_the_key(write, run, tmp_path):
    run("search", write(given=["n in 1..3"], then=["n < 2"], theorems=False), "--save", "find.claim.toml", "--jobs", 1)
    entry = report_of(tmp_path / "find.claim.toml")
    assert (entry["verdict"], entry["theorems"]) == ("refuted", False)


def test_a_report_that_forbids_theorems_cannot_use_one(reports):
    assert "forbids" in replay_claim(resealed(reports["zeros"] | {"theorems": False})).faults[0]


def test_a_count_of_words_is_said_to_be_uncertified(write):
    entry = report_of(write(given=BINARY, then=[f"weight_distribution({GOLAY})[8] == 759"]), certify=True)
    assert (entry["certified"], ["does not confirm" in remark for remark in entry["remarks"]]) == (None, [True])


def test_a_search_that_looked_trivial_does_not_shut_out_the_others(write):
    A, B = "shorten(rs_code(a, 247), 32..254)", "rs_code(a, 2)"
    given = ["K = GF(256)", "a = primitive_element(K)", f"A = generator_matrix({A})", f"B = generator_matrix({B})"]
    given += ["Z(m, n) = matrix(K, [[0 for j in 1..n] for i in 1..m])"]
    rows = "block_matrix([[A, Z(24, 255)], [Z(2, 32), B]])"
    entry = report_of(write(given=given, then=[f"min_distance(block_code(K, {rows})) == 9"]), timeout=30)
    assert (entry["verdict"], entry["distances"][0]["lower_method"]) == ("proved", "direct sum")


def test_dropping_the_key_is_a_difference_from_the_baseline(write):
    strict, free = (report_of(write(then=["1 == 1"], theorems=allowed)) for allowed in (False, True))
    assert ["theorems" in change for change in differences([strict], [free])] == [True]
    assert not list(differences([free], [strict]))


def test_the_command_and_its_reports(write, run, tmp_path):
    path = write(given=BINARY, then=["min_distance(bch(255, 37)) == 37", f"min_distance({GOLAY}) == 8"])
    plain = run("check", path, "--report", "plain")
    assert "by the BCH bound" in plain.stdout
    markdown = (tmp_path / "plain" / "report.md").read_text()
    assert "(derived, not certified)" in markdown and "(searched, not certified)" in markdown
    assert run("check", path, "--certify", "--report", "out").stdout.count("(certified)") == 2
    assert (tmp_path / "out" / "report.html").read_text().count("(certified)") == 2
    replayed = run("replay", "--bounds", "out/report.json")
    assert (replayed.returncode, "2 lower bounds" in replayed.stdout) == (0, True)
    stopped = run("check", path, "--no-theorems", "--timeout", 1)
    assert (stopped.returncode, "--no-theorems" in stopped.stdout) == (1, True)


def test_a_released_report_has_no_reasons_and_still_stands():
    (report,) = (Path(__file__).parent / "released").rglob("report.json")
    replayed = [replay_claim(entry, 10) for entry in json.loads(report.read_text())["claims"]]
    assert not any(each.faults or each.bounds for each in replayed)
    assert any(each.doubts for each in replayed)


def test_the_python_interface():
    G = galois.ReedSolomon(63, 31, field=galois.GF(64, compile="python-calculate")).G
    distance = api.min_distance(G)
    assert (distance.lower, distance.upper, distance.method) == (33, 33, "GRS bound")
    assert api.min_distance(G, theorems=False, timeout=0.2).lower < 33


def test_threads_share_a_solver_and_its_searches(monkeypatch):
    monkeypatch.setattr(lazy, "STEP_COST", 1e4)
    rng, solver = np.random.default_rng(0), DistanceSolver()
    codes = [BlockCode.spanned_by(finite_field(2), rng.integers(0, 2, (36, 76))) for _ in range(3)]
    expected = [DistanceSolver().distance(code).exact() for code in codes]

    def answer(question):
        index, excess = question
        with logging() as log:
            holds = solver.distance(codes[index]).at_least(expected[index] + excess)
        return holds, list(log.values())

    questions = [(index, excess) for excess in (0, 1, -2, 3, -1) for index in range(3)]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(answer, questions)) == [(excess <= 0, [excess > 0]) for _, excess in questions]


def test_another_weight_is_one_class():
    class LeeDistance(MinimumDistance):
        name = "Lee distance"
        weight = staticmethod(lambda word: int(np.minimum(word, 7 - word).sum()))

        def searches(self, means):
            yield Listing(self.code)

    class Listing:
        def __init__(self, code):
            self.code = code

        def cost(self, goal):
            return 0

        def steps(self, bounds):
            for message in naive.all_vectors(7, self.code.dimension)[1:]:
                bounds.offer(self.code.form.encode(message))
                yield 1
            bounds.exclude_below(bounds.upper, NoSupport(bounds.upper))

    # Golomb and Welch's perfect code for one Lee error.
    code, solver = BlockCode.spanned_by(finite_field(7), np.array([[1, 2, 3]])).dual, DistanceSolver()
    lee = solver.ask(LeeDistance(code))
    assert (lee.at_least(4), lee.exact(), solver.distance(code).exact()) == (False, 3, 2)
