"""The checker of lower bounds: honest reasons pass, and no change to one gets a false bound through."""

import math
import random
from contextlib import suppress
from dataclasses import asdict, replace
from itertools import combinations, product
from pathlib import Path

import galois
import numpy as np
import pytest

from tests import naive
from verifier import budget, replay
from verifier.errors import Inconsistent, OutOfBudget, Unsupported
from verifier.replay import bounds, certificate, enumeration, field, theorems
from verifier.replay.bounds import confirm_bound
from verifier.replay.certificate import Certificate, Subject
from verifier.replay.words import coefficients, replay_word

MODULI = {4: (2, "1,1,1"), 8: (2, "1,1,0,1"), 9: (3, "2,2,1"), 16: (2, "1,1,0,0,1"), 25: (5, "2,4,1")}
DEFINITION = {"kind": "definition"}
SEARCH = {"kind": "supports", "below": None}


def text(symbols):
    return " ".join(map(str, symbols))


def written(matrix):
    """Of a matrix, or of an array [power of D, row, column]."""
    matrix = np.array(matrix)
    blocks = matrix[None] if matrix.ndim == 2 else matrix
    return [text(",".join(map(str, entry)) for entry in row.T) for row in blocks.transpose(1, 0, 2)]


def code(q, matrix, key="generator", blocks=None):
    return Subject(*MODULI.get(q, (q, "0,1")), np.shape(matrix)[-1], blocks, **{key: written(matrix)})


def word(q, digits):
    return code(q, [[int(digit) for digit in digits]])


def cyclic(q, n, polynomial):
    return code(q, [[0] * i + polynomial + [0] * (n - len(polynomial) - i) for i in range(n + 1 - len(polynomial))])


def binary(n, polynomial):
    return Subject(2, "0,1", n, polynomial=text(f"{polynomial:b}"[::-1]))


def encoder(*octals):
    """Left-justified, as the tables print them."""
    return Subject(2, "0,1", len(octals), generator=[text(",".join(f"{each:b}") for each in octals)])


def zeros(root, first, run, step=1, stride=0, offsets=(0,)):
    fields = {"root": root, "first": first, "step": step, "run": run, "stride": stride, "offsets": list(offsets)}
    return {"kind": "zeros", **fields}


def grs(points, multipliers, run, root="0 1"):
    return {"kind": "grs", "root": root, "points": points, "multipliers": multipliers, "run": run}


def sets(chosen, depths, cycles=None, wrap=1):
    symmetry = cycles and {"cycles": [text(cycle) for cycle in cycles], "wrap": wrap}
    return {"kind": "information sets", "sets": [text(each) for each in chosen], "depths": depths, "symmetry": symmetry}


def divisible(modulus, residues, reason=SEARCH):
    return {"kind": "divisible", "modulus": modulus, "residues": residues, "reason": reason}


def extended(position, punctured=SEARCH, shortened=SEARCH):
    return {"kind": "extended", "position": position, "punctured": punctured, "shortened": shortened}


def direct_sum(*parts):
    return {"kind": "direct sum", "parts": list(parts), "reasons": [SEARCH] * len(parts)}


def product_of(rows, x, y):
    reasons = {"row_reason": SEARCH, "column_reason": SEARCH}
    return {"kind": "product", "rows": rows, "row_bound": x, "column_bound": y, **reasons}


def layers(blocks, reasons=None):
    return {"kind": "u|u+v", "blocks": blocks, "reasons": reasons}


def supercode(checks, reason=SEARCH):
    return {"kind": "supercode", "checks": checks, "reason": reason}


def torsion(*primes):
    return {"kind": "torsion", "primes": list(primes), "reasons": [SEARCH] * len(primes)}


def reed_muller(r, m):
    points = naive.all_vectors(2, m)
    return [points[:, list(each)].prod(axis=1) for size in range(r + 1) for each in combinations(range(m), size)]


def accepts(subject, reason, bound):
    try:
        confirm_bound(subject, reason, bound)
    except (Inconsistent, Unsupported):
        return False
    return True


def distance(subject):
    """Of a code that has a generator."""
    q, blocks = subject.p ** subject.modulus.count(","), np.array(coefficients(subject.generator))
    if not galois.is_prime(subject.p):
        weights = np.count_nonzero(naive.all_vectors(q, len(blocks[0])) @ blocks[0] % q, axis=1)
        return min(weights[weights > 0].tolist(), default=math.inf)
    return naive.min_distance(q, blocks[0]) if len(blocks) == 1 else naive.free_distance(q, blocks)


HAMMING = cyclic(2, 7, [1, 1, 0, 1])
EXTENDED_HAMMING = code(2, [[*map(int, row.split()), 1] for row in HAMMING.generator])
GOLAY = cyclic(2, 23, [1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1])
TETRACODE = code(3, [[1, 0, 1, 1], [0, 1, 1, 2]])
HEXACODE = code(4, [[1, 0, 0, 1, 2, 2], [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]])
SIMPLEX = [[1, 1, 0], [0, 1, 1]]
# x^4 + x + 1 is primitive, and the roots of the next two have the orders 17 and 21.
ROOT_15, ROOT_17, ROOT_21 = "1 1 0 0 1", "1 0 0 1 1 1 0 0 1", "1 1 1 0 1 0 1"
CYCLIC_21 = cyclic(2, 21, [1, 1, 0, 0, 0, 1, 1, 1, 0, 1, 1, 1, 0, 0, 1])

HONEST = {
    "BCH": (cyclic(2, 15, [1, 0, 0, 0, 1, 0, 1, 1, 1]), zeros(ROOT_15, 1, 4), 5),
    "Reed-Solomon": (cyclic(8, 7, [3, 2, 1, 3, 1]), zeros("2 1", 1, 4), 5),
    "negacyclic": (cyclic(3, 4, [2, 1, 1]), zeros("2 1 1", 1, 2, step=2), 3),
    "Hartmann-Tzeng": (cyclic(2, 17, [1, 0, 0, 1, 1, 1, 0, 0, 1]), zeros(ROOT_17, 1, 2, 1, 7, [0, 1, 2]), 5),
    "Roos": (CYCLIC_21, zeros(ROOT_21, 3, 2, 1, 4, [0, 1, 2, 3, 5]), 7),
    "GRS": (code(5, [[1, 1, 1, 1, 1, 0], [0, 1, 2, 3, 4, 1]]), grs("0 1 2 3 4 inf", "1 1 1 1 1 1", 4), 5),
    "alternant": (HAMMING, grs("1 2 4 3 6 7 5", "1 2 4 3 6 7 5", 2, "1 1 0 1"), 3),
    "extended": (EXTENDED_HAMMING, extended(7, zeros("1 1 0 1", 1, 2), zeros("1 1 0 1", 0, 3)), 4),
    "direct sum": (code(3, np.kron(np.eye(2, dtype=int), [[1, 2, 1]])), direct_sum("0 1 2", "5 4 3"), 3),
    "product": (code(2, np.kron(SIMPLEX, [[1, 1, 1, 0], [0, 1, 1, 1]])), product_of(3, 2, 2), 4),
    "u|u+v": (code(2, reed_muller(1, 3)), layers(2, [SEARCH, SEARCH]), 4),
    "Reed-Muller": (code(2, reed_muller(2, 4)), layers(2), 4),
    "ternary Reed-Muller": (code(3, [[1] * 9, *naive.all_vectors(3, 2).T]), layers(3), 6),
    "quaternary Reed-Muller": (code(4, [[1] * 16, *naive.all_vectors(4, 2).T]), layers(4), 12),
    "even": (code(2, SIMPLEX), divisible(2, [0], DEFINITION), 2),
    "doubly even": (EXTENDED_HAMMING, divisible(4, [0], DEFINITION), 4),
    "punctured doubly even": (HAMMING, divisible(4, [0, 3], DEFINITION), 3),
    "ternary self-orthogonal": (TETRACODE, divisible(3, [0], DEFINITION), 3),
    "Hermitian self-orthogonal": (HEXACODE, divisible(2, [0]), 4),
    "information sets": (HEXACODE, sets([range(3), range(3, 6)], [1, 1]), 4),
    "overlapping sets": (HAMMING, sets([range(4), range(3, 7)], [1, 1]), 3),
    "all messages": (code(3, [[1, 2, 1, 1]]), sets([[2]], [1]), 4),
    "cyclic symmetry": (HAMMING, sets([range(4)], [1], [range(7)]), 3),
    "negacyclic symmetry": (cyclic(3, 4, [2, 1, 1]), sets([range(2)], [1], [range(4)], 2), 3),
    "constacyclic symmetry": (cyclic(5, 6, [2, 1, 1]), sets([range(4)], [1], [range(6)], 2), 2),
    "supports": (HEXACODE, {"kind": "supports", "below": 4}, 4),
    "z3": (TETRACODE, {"kind": "z3", "below": 3}, 3),
    "syndromes": (HAMMING, {"kind": "syndromes", "below": 3, "shift": True}, 3),
    "trellis": (encoder(0o7, 0o5), {"kind": "trellis", "below": 5}, 5),
    "supercode": (encoder(0o7, 0o5), supercode(["1,0,1 1,1,1"]), 5),
    "torsion": (code(6, [[1, 1, 1]]), supercode(["1 5 0", "0 1 5"], torsion(2, 3)), 3),
}


@pytest.mark.parametrize("name", HONEST)
def test_an_honest_reason_is_accepted(name):
    subject, reason, bound = HONEST[name]
    assert distance(subject) >= bound
    confirm_bound(subject, reason, bound)


JUNK = [None, True, 1.0, math.nan, -1, 0, 1 << 40, 10**400, "", "x", "-1", "inf", [], [[]], [0, 0], {}, DEFINITION]


def changes(value):
    """Each differs from the value in one place."""
    yield from JUNK
    if isinstance(value, dict):
        for key, inner in value.items():
            yield {other: each for other, each in value.items() if other != key}
            yield from (value | {key: changed} for changed in changes(inner))
    elif isinstance(value, list):
        yield from (value[1:], value[:-1], value[::-1], value + value[-1:])
        yield from ([*value, value[-1] + step] for step in (1, 2, 3) if value and type(value[-1]) is int)
        for i, inner in enumerate(value):
            yield from ([*value[:i], changed, *value[i + 1 :]] for changed in changes(inner))
    elif isinstance(value, str):
        entries = value.split()
        yield from (text(entries[1:]), text(entries[::-1]), text(entries + entries[:1]), *bounds._RULES)
        for i, new in product(range(len(entries)), ("0", "1", "2", "99", "1,1", entries[0])):
            yield text([*entries[:i], new, *entries[i + 1 :]])
    elif type(value) is int:
        yield from (value + 1, value + 2, value - 1, 2 * value, -value, float(value))


@pytest.mark.parametrize("name", HONEST)
def test_no_change_to_a_reason_shows_too_much(name):
    subject, reason, _ = HONEST[name]
    too_much = distance(subject) + 1
    assert not accepts(subject, reason, None)
    for changed in changes(reason):
        assert not accepts(subject, changed, too_much), changed


@pytest.mark.parametrize("name", HONEST)
def test_a_reason_shows_nothing_false_of_another_code(name):
    subject, reason, _ = HONEST[name]
    rng, q = random.Random(name), subject.p ** subject.modulus.count(",")
    for _ in range(12):
        blocks = np.array(coefficients(subject.generator))
        blocks[tuple(map(rng.randrange, blocks.shape))] = rng.randrange(q)
        other = code(q, blocks)
        assert not accepts(other, reason, distance(other) + 1)
    too_much = distance(subject) + 1
    assert not any(accepts(subject, moved, too_much) for _, moved, _ in HONEST.values())


@pytest.mark.parametrize("name", ["BCH", "GRS", "Hermitian self-orthogonal", "trellis", "torsion"])
def test_any_subject_and_bound_are_accepted_or_refused(name):
    subject, reason, bound = HONEST[name]
    subject = replace(subject, generator=subject.generator[:2])
    by_checks = replace(subject, generator=None, checks=subject.generator)
    for each in (subject, by_checks, replace(subject, generator=None, polynomial="1 1")):
        for key, value in asdict(each).items():
            for changed in changes(value):
                accepts(replace(each, **{key: changed}), reason, bound)
    for junk in (True, 2.0, "2", [2], 10**400):
        assert not accepts(subject, reason, junk)


@pytest.mark.parametrize(
    "subject",
    [
        Subject(2, "1,0,1", 2, generator=["1 1"]),
        Subject(3, "1,0,2", 2, generator=["1 1"]),
        Subject(4, "1,1,1", 2, generator=["1 1"]),
        Subject(6, "0,1", 2, generator=["1 1"]),
        Subject(2, "0,1", 2, generator=["1 2"]),
        Subject(3, "0,1", 2, generator=["1 -1"]),
        Subject(2, "0,1", 2, generator=["1 1", "1"]),
        Subject(2, "0,1", 3, generator=["1 1"]),
        Subject(2, "0,1", 2, generator=["1 1"], checks=["1 1"]),
        Subject(2, "0,1", 2, polynomial="0 0"),
        Subject(2, "0,1", 2, polynomial="1,1 1"),
        Subject(2, "0,1", 2, blocks=0, generator=["1 1"]),
        Subject(2, "0,1", 2),
    ],
)
def test_a_malformed_subject_is_an_error(subject):
    with pytest.raises(Inconsistent):
        confirm_bound(subject, SEARCH, 2)


def test_deep_nesting_is_an_error():
    reason = SEARCH
    for _ in range(5000):
        reason = divisible(2, [0], reason)
    with pytest.raises(Inconsistent, match="malformed"):
        confirm_bound(EXTENDED_HAMMING, reason, 4)


THIRDS = word(2, "100100100100100")
SIDE_CONDITIONS = [
    ("a minimal polynomial is reducible", word(2, "001"), zeros("0 0 1", 1, 1), 2),
    ("a minimal polynomial is reducible", word(2, "10010001001"), zeros("1 0 0 0 1 1", 0, 4), 5),
    ("the root is zero", word(2, "01"), zeros("0 1", 1, 1), 2),
    ("the zeros are too few", HAMMING, zeros("1 1 0 1", 1, 2), 4),
    ("a word does not have one of the zeros", HAMMING, zeros("1 1 0 1", 1, 3), 4),
    ("the step does not tell the positions apart", word(2, "10000001"), zeros("1 1 0 1", 1, 2), 3),
    ("the offsets do not rise from 0", HAMMING, zeros("1 1 0 1", 1, 2, 1, 1, [0, 0]), 4),
    ("the offsets have too many gaps", THIRDS, zeros(ROOT_15, 1, 4, 1, 1, [0, 5]), 6),
    ("the stride repeats a value too often", THIRDS, zeros(ROOT_15, 1, 4, 1, 5, [0, 1]), 6),
    ("the stride repeats a value too often", word(5, "3410"), zeros("3 1", 1, 2, 1, 2, [0, 2]), 4),
    ("a point is repeated", word(5, "140"), grs("1 1 2", "1 1 1", 2), 3),
    ("a point is repeated", word(5, "140"), grs("inf inf 2", "1 1 1", 2), 3),
    ("the checks are too few", word(5, "140"), grs("0 1 2", "1 1 1", 1), 3),
    ("a word fails a check", word(5, "140"), grs("0 1 2", "1 1 1", 2), 3),
    ("a word fails a check", word(5, "001"), grs("0 1 inf", "1 1 1", 2), 3),
    ("the code has a word of weight 1", word(2, "100"), extended(0), 2),
    ("the parts do not cover the positions", word(2, "100"), direct_sum("1 2"), 2),
    ("the product of the two bounds is too small", word(2, "110110"), product_of(2, 2, 2), 5),
    ("a word has odd weight", word(2, "1110"), divisible(2, [0]), 4),
    ("no test gives those residues", word(5, "1111100000"), divisible(5, [1]), 6),
    ("a row's weight has another residue", word(2, "1100"), divisible(4, [0]), 4),
    ("the rows are not orthogonal", code(2, [[1, 0, 1, 1, 1], [0, 1, 1, 1, 1]]), divisible(4, [0, 3]), 3),
    ("the rows are not orthogonal", code(3, [[1, 0, 1, 1], [0, 1, 1, 1]]), divisible(3, [0]), 3),
    ("the depths are too small", HAMMING, sets([range(4)] * 4, [0] * 4), 4),
    ("a set is not an information set", word(2, "100"), sets([[1], [2]], [0, 0]), 2),
    ("a set is not an information set", code(2, [[1, 0, 0], [0, 1, 1]]), sets([[1], [2]], [0, 0]), 2),
    ("the symmetry does not map the code to itself", word(2, "100"), sets([[0]], [0], [range(3)]), 3),
    ("the cycles overlap", word(2, "1000"), sets([[0]], [0], [[0, 1, 2], [1, 2, 3]]), 3),
    ("the first set leaves the cycles", code(2, [[1, 1, 0], [0, 0, 1]]), sets([[0, 2]], [0], [[0, 1]]), 2),
    ("the supercode does not contain the code", encoder(0o3, 0o2), supercode(["1,0,1 1,1,1"]), 5),
    ("the supercode does not contain the code", word(6, "330"), supercode(["1 5 0", "0 1 5"], torsion(2, 3)), 3),
    ("a shift leaves the code", word(2, "010"), {"kind": "syndromes", "below": 2, "shift": True}, 2),
    ("a prime of the modulus is missing", word(6, "20"), supercode(["3 3"], torsion(2)), 2),
]


def without(monkeypatch, dropped):
    def require(holds, fault):
        certificate.require(holds or fault == dropped, fault)

    for module in (bounds, enumeration, field, theorems):
        monkeypatch.setattr(module, "require", require)


@pytest.mark.parametrize(("fault", "subject", "reason", "bound"), SIDE_CONDITIONS)
def test_a_side_condition_alone_stops_a_false_bound(monkeypatch, fault, subject, reason, bound):
    assert distance(subject) < bound
    if reason["kind"] == "syndromes":
        force(monkeypatch, "syndromes")
    with pytest.raises(Inconsistent, match=fault):
        confirm_bound(subject, reason, bound)
    without(monkeypatch, fault)
    confirm_bound(subject, reason, bound)


@pytest.mark.parametrize(
    ("subject", "reason", "bound"),
    [
        (word(5, "100"), grs("0 1 2", "0 1 1", 2), 3),
        (word(5, "140"), grs("1 6 2", "1 1 1", 2), 3),
        (word(5, "001"), grs("0 1 inf", "1 1 1", 1 << 60), 3),
        (word(2, "1000"), product_of(2, -2, -2), 4),
        (word(2, "1000"), product_of(3, 1, 4), 4),
        (word(3, "0120"), layers(4), 3),
        (word(2, "110"), layers(2), 3),
        (word(2, "1000"), layers(2, [SEARCH]), 2),
        (word(2, "11"), direct_sum("0 0 1"), 2),
        (word(2, "1110"), divisible(4, [0], DEFINITION), 4),
        (word(2, "001"), sets([[2]], [0], [range(3)], wrap=0), 3),
        (word(4, "20"), supercode(["0 0"], torsion(4)), 2),
        (code(4, [[1, 1]], "checks"), torsion(2), 2),
        (code(2, [[1, 1, 0]], "checks"), supercode(["1 1 0", "0 0 1"]), 2),
        (code(6, [[1, 0], [0, 1]]), torsion(2, 3), 2),
        (HAMMING, {"kind": "supports", "below": 2}, 3),
        (encoder(0o7, 0o5), {"kind": "trellis", "below": 4}, 5),
        (encoder(0o7, 0o5), DEFINITION, 2),
        (HAMMING, DEFINITION, 2),
    ],
)
def test_a_wrong_reason_is_an_error(subject, reason, bound):
    with pytest.raises(Inconsistent):
        confirm_bound(subject, reason, bound)


def test_blocks_must_divide_the_length():
    with pytest.raises(Inconsistent, match="do not divide"):
        confirm_bound(HAMMING, layers(2), 2)


def test_what_holds_by_definition():
    confirm_bound(HAMMING, DEFINITION, 1)
    for zero in ({"generator": []}, {"generator": ["0 0"]}, {"checks": ["1 0", "1 1"]}, {"polynomial": "1 1 0 1"}):
        confirm_bound(Subject(2, "0,1", 2, **zero), DEFINITION, None)
    confirm_bound(Subject(2, "0,1", 2, checks=["1,1 0", "1 0,1"]), DEFINITION, None)
    confirm_bound(Subject(6, "0,1", 2, generator=["0 0"]), DEFINITION, None)
    confirm_bound(Subject(6, "0,1", 1, checks=["5"]), torsion(2, 3), None)
    assert not accepts(Subject(2, "0,1", 2, checks=[]), SEARCH, 2)


def random_matrix(rng, q, *shape):
    """Sometimes sparse, so that rows and columns vanish or repeat."""
    return rng.integers(q, size=shape) * (rng.random(shape) < rng.choice([0.6, 1, 1]))


def null_space(q, rows):
    return np.array(naive.galois_field(q)(rows).null_space(), int).reshape(-1, rows.shape[1])


def assert_exact(subject, reason, d):
    confirm_bound(subject, reason, None if d == math.inf else d)
    if d != math.inf:
        with pytest.raises(Inconsistent):
            confirm_bound(subject, reason, d + 1)


def force(monkeypatch, method):
    """Every other enumeration is made to look costly."""
    monkeypatch.setattr(enumeration, "message_steps", lambda *_: 0 if method == "messages" else math.inf)
    monkeypatch.setattr(enumeration, "support_steps", lambda *_: -1e7 if method == "supports" else math.inf)


@pytest.mark.parametrize("q", [2, 3, 4, 5, 8, 9, 13])
@pytest.mark.parametrize("method", ["messages", "syndromes", "supports"])
def test_each_enumeration_finds_the_distance_of_a_block_code(monkeypatch, method, q):
    force(monkeypatch, method)
    rng = np.random.default_rng(q)
    for _ in range(20):
        k = rng.integers(1, int(math.log(3000, q)) + 1)
        rows = random_matrix(rng, q, k, k + rng.integers(0, 10 if q < 4 else 6))
        assert_exact(code(q, rows), SEARCH, naive.min_distance(q, rows))
        assert_exact(code(q, null_space(q, rows), "checks"), SEARCH, naive.min_distance(q, rows))


@pytest.mark.parametrize("q", [2, 3, 4])
def test_syndromes_with_a_shift_find_the_distance(monkeypatch, q):
    force(monkeypatch, "syndromes")
    rng = np.random.default_rng(q)
    for _ in range(30):
        polynomial = [*rng.integers(q, size=rng.integers(0, 9)).tolist(), int(rng.integers(1, q))]
        rows = cyclic(q, len(polynomial) + int(rng.integers(5)), polynomial)
        subject = replace(rows, generator=None, polynomial=text(polynomial))
        reason = {"kind": "syndromes", "below": None, "shift": polynomial[0] != 0}
        assert_exact(subject, reason, distance(rows))


@pytest.mark.parametrize(("q", "k", "n"), [(2, 6, 150), (4, 3, 80), (3, 4, 70)])
def test_words_wider_than_64_symbols(q, k, n):
    rows = np.hstack([np.eye(k, dtype=int), np.random.default_rng(n).integers(q, size=(k, n))])
    assert_exact(code(q, rows), sets([range(k)], [k]), naive.min_distance(q, rows))


@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_rules_on_random_codes_show_what_their_parts_allow(q):
    rng = np.random.default_rng(q)
    for _ in range(25):
        rows = random_matrix(rng, q, rng.integers(1, 5), 6)
        words = naive.times(q, naive.all_vectors(q, len(rows)), rows)

        def least(some):
            return min(np.count_nonzero(some[some.any(axis=1)], axis=1).tolist(), default=math.inf)

        subject = code(q, rows)
        assert_exact(
            subject, direct_sum("4 0 2", "1 5 3 0"), min(least(words[:, [4, 0, 2]]), least(words[:, [1, 5, 3, 0]]))
        )
        if not (words[:, 0].astype(bool) & ~words[:, 1:].any(axis=1)).any():
            assert_exact(subject, extended(0), min(least(words[:, 1:]) + 1, least(words[words[:, 0] == 0])))
        for reason in (layers(2), layers(3), layers(2, [SEARCH] * 2), layers(3, [SEARCH] * 3), product_of(2, 2, 2)):
            assert least(words) == math.inf or not accepts(subject, reason, least(words) + 1)


@pytest.mark.parametrize("q", [2, 3, 4, 5, 9])
@pytest.mark.parametrize("method", ["trellis", "supports"])
def test_each_enumeration_finds_free_and_column_distances(monkeypatch, method, q):
    force(monkeypatch, method)
    rng = np.random.default_rng(q)
    for _ in range(25):
        k = rng.integers(1, 3 if q < 5 else 2)
        span = rng.integers(2, max(2, int(math.log(300, q) / k)) + 1)
        blocks = random_matrix(rng, q, min(span, 5), k, rng.integers(1, 4))
        if rng.random() < 0.2:
            blocks[1:] = rng.integers(2) * blocks[0]
        assert_exact(code(q, blocks), SEARCH, naive.free_distance(q, blocks))
        if naive.galois_field(q)(blocks[0]).row_space().shape[0] == k:
            j = int(rng.integers(3))
            assert_exact(code(q, blocks, blocks=j + 1), SEARCH, naive.column_distance(q, blocks, j))


@pytest.mark.parametrize("q", [2, 3, 4])
@pytest.mark.parametrize("method", ["trellis", "supports"])
def test_checks_need_not_be_minimal(monkeypatch, method, q):
    """The kernel of (a, b, -1) is spanned by (1, 0, a) and (0, 1, b), whatever multiples of it are given."""
    force(monkeypatch, method)
    rng, (add, _) = np.random.default_rng(q), naive.tables(q)
    for _ in range(8):
        check, rows = np.zeros((5, 1, 3), int), np.zeros((3 if q == 2 else 2, 2, 3), int)
        rows[0, :, :2], rows[:, :, 2] = np.eye(2), rng.integers(q, size=(len(rows), 2))
        check[: len(rows), 0, :2], check[0, 0, 2] = rows[:, :, 2], add[1].argmin()
        delayed = np.roll(check, 1, axis=0)
        free, column = naive.free_distance(q, rows), naive.column_distance(q, rows, 1)
        for checks in (check, delayed, add[check, delayed], np.hstack([delayed, np.roll(check, 2, axis=0), 0 * check])):
            assert_exact(code(q, checks, "checks"), SEARCH, free)
            assert_exact(code(q, checks, "checks", blocks=2), SEARCH, column)


def test_a_column_distance_counts_only_words_that_begin_at_once():
    assert_exact(Subject(2, "0,1", 3, 2, generator=["1 1 1,1", "0 0,1 0"]), SEARCH, 4)
    assert_exact(Subject(2, "0,1", 2, 2, generator=["0,1 0,1"]), DEFINITION, math.inf)


@pytest.mark.parametrize(
    ("subject", "reason", "d"),
    [
        (GOLAY, sets([range(12)], [3], [range(23)]), 7),
        (binary(47, 0x8C76EF), sets([range(24), range(23, 47)], [5, 5]), 11),
        (binary(255, 0x16F63), zeros("1 0 1 1 1 0 0 0 1", 1, 4), 5),
        (binary(16383, 0x4443), zeros(text(f"{0x4443:b}"[::-1]), 1, 2), 3),
        (code(2, reed_muller(3, 8)), layers(2), 32),
        (encoder(0o171, 0o133), SEARCH, 10),
        (encoder(0o10533, 0o17661), SEARCH, 16),
    ],
)
def test_published_distances(subject, reason, d):
    assert_exact(subject, reason, d)


def test_crc_32_has_distance_6_up_to_length_300():
    """Koopman's table: 268 bits of data."""
    reason = {"kind": "syndromes", "below": 6, "shift": True}
    confirm_bound(binary(300, 0x104C11DB7), reason, 6)
    assert not accepts(binary(301, 0x104C11DB7), reason, 6)


@pytest.mark.parametrize("q", [2, 3, 4, 8, 9, 11, 13, 16, 25])
def test_the_arithmetic_agrees_with_galois(q):
    p, modulus = MODULI.get(q, (q, "0,1"))
    ours, (add, multiply) = field.Field(p, [int(c) for c in modulus.split(",")]), naive.tables(q)
    elements = np.arange(q, dtype=ours.dtype)
    assert (ours.add(elements[:, None], elements) == add).all()
    assert (ours.multiply(elements[:, None], elements) == multiply).all()
    assert (ours.subtract(add.astype(ours.dtype), elements) == elements[:, None]).all()
    assert (multiply[elements, ours.inverse][1:] == 1).all()
    assert (ours.dot(add.astype(ours.dtype), multiply.astype(ours.dtype)) == naive.times(q, add, multiply)).all()


@pytest.mark.parametrize("p", [181, 191, 46337, 46349])
def test_products_do_not_overflow_their_type(p):
    ours = field.Field(p)
    top = np.full((1, 1000), p - 1, ours.dtype)
    assert ours.dot(top, top.T).tolist() == [[1000 % p]]


@pytest.mark.parametrize(("q", "degree", "count"), [(2, 6, 9), (3, 4, 18), (4, 3, 20), (5, 1, 5)])
def test_the_irreducible_polynomials_are_as_many_as_gauss_counted(q, degree, count):
    p, modulus = MODULI.get(q, (q, "0,1"))
    base, found = field.Field(p, [int(c) for c in modulus.split(",")]), 0
    for lower in product(range(q), repeat=degree):
        with suppress(Inconsistent):
            found += bool(field.extension(base, [*lower, 1]))
    assert found == count


def test_too_much_work_is_refused_at_once(monkeypatch):
    rng = np.random.default_rng(0)
    block = code(2, np.hstack([np.eye(100, dtype=int), rng.integers(2, size=(100, 100))]))
    long_memory = code(2, rng.integers(2, size=(90, 1, 2)))
    with budget.running(budget.Budget(60)):
        for each in ((block, SEARCH, 20), (block, sets([range(100)], [19]), 20), (long_memory, SEARCH, 60)):
            with pytest.raises(Unsupported, match=r"about \de\+\d+ steps"):
                confirm_bound(*each)
    with pytest.raises(Unsupported, match="2\\^20"):
        confirm_bound(word(2**31 - 1, "11"), SEARCH, 2)
    with budget.running(budget.Budget(0)), pytest.raises(OutOfBudget):
        confirm_bound(GOLAY, SEARCH, 7)
    monkeypatch.setattr(budget, "MEMORY_LIMIT", 10**6)
    with pytest.raises(Unsupported, match="memory"):
        confirm_bound(binary(3006, 0x104C11DB7), {"kind": "syndromes", "below": 5, "shift": True}, 5)


@pytest.mark.parametrize("m", [4, 6, 2**31 + 1, 10**30])
def test_a_word_over_the_integers_modulo_m(m):
    honest = Certificate(m, "0,1", f"{m - 1} 0 {m - 1}", 2, None, None, None, [f"1 1 {m - 1}", "0 2 0"])
    replay_word(honest)
    for change in ({"word": "1 0 2"}, {"word": f"{m + 1} 0 1"}, {"word": "1 1"}, {"weight": 3}, {"checks": None}):
        with pytest.raises(Inconsistent):
            replay_word(replace(honest, **change))


def test_a_word_over_a_field_too_large_for_tables():
    modulus = ",".join(f"{0x1000000AF:b}"[::-1])
    honest = Certificate(2, modulus, f"{1 << 31} {0xAF}", 2, None, ["1 2"], str(1 << 31), ["2 1"])
    replay_word(honest)
    with pytest.raises(Inconsistent):
        replay_word(replace(honest, checks=["3 1"]))


def test_the_checker_can_be_read_at_one_sitting():
    assert sum(len(path.read_text().splitlines()) for path in Path(replay.__file__).parent.glob("*.py")) < 800
