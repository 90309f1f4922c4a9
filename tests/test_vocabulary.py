"""Families, subfields and decoders against galois and published parameters."""

import math
from itertools import product

import galois
import numpy as np
import pytest

from tests import naive
from tests.test_language import evaluate


def integers(vector):
    return [entry.value for entry in vector.entries]


@pytest.mark.parametrize(
    ("code", "parameters"),
    [
        ("bch_code(GF(2), root_of_unity(GF(2), 63), 13)", (63, 30, 13)),
        ("bch_code(GF(3), root_of_unity(GF(3), 26), 4)", (26, 20, 4)),
        ("qr_code(GF(2), 47)", (47, 24, 11)),
        ("qr_code(GF(4), 13)", (13, 7, 5)),
        ("extend(qr_code(GF(3), 23))", (24, 12, 9)),
        ("extend(qr_code(GF(4), 29))", (30, 15, 12)),
        ("shorten(qr_code(GF(2), 23), 0..1)", (21, 10, 7)),
        ("reed_muller_code(GF(2), 2, 6)", (64, 22, 16)),
        ("reed_muller_code(GF(3), 2, 3)", (27, 10, 9)),
        ("reed_muller_code(GF(4), 2, 2)", (16, 6, 8)),
        ("dual(hamming_code(GF(3), 3))", (13, 3, 9)),
        ("rs_code(root_of_unity(GF(16), 15), 7, 0)", (15, 7, 9)),
        ("grs_code(GF(7), [0, 1, 2, 3, 4, 5], 3, [1, 2, 3, 4, 5, 6])", (6, 3, 4)),
    ],
)
def test_published_parameters(code, parameters):
    assert evaluate(f"[[length(C), dimension(C), min_distance(C)] for C in [{code}]][0]") == parameters


@pytest.mark.parametrize(("p", "m"), [(2, 4), (2, 6), (3, 3), (5, 2)])
def test_minimal_polynomials_and_traces_match_galois(p, m):
    elements = naive.galois_field(p**m).elements
    ours = evaluate(f"[[minimal_polynomial(c, GF({p})), trace(c, GF({p}))] for c in GF({p**m})]")
    for (polynomial, trace), element in list(zip(ours, elements, strict=True))[::5]:
        assert list(polynomial.coefficients[::-1]) == element.minimal_poly().coeffs.tolist()
        assert trace.value == element.field_trace()


@pytest.mark.parametrize(
    ("small", "large"),
    [("GF(4)", "GF(64)"), ("GF(9)", "GF(81)"), ('GF(8, "x^3 + x^2 + 1")', "GF(64)"), ('GF(9, "x^2 + 1")', "GF(9)")],
)
def test_an_embedding_is_a_homomorphism_that_restrict_undoes(small, large):
    def up(text):
        return f"embed({text}, {large})"

    pairs = f"for b in {small} for c in {small}"
    assert evaluate(f"all({up('b*c + b')} == {up('b')}*{up('c')} + {up('b')} {pairs})")
    assert evaluate(f"all(restrict({up('b')}, {small}) == b for b in {small})")
    assert evaluate(
        f"{{c for c in {large} if in_subfield(c, {small})}} == {{c for c in {large} if c^len({small}) == c}}"
    )


def test_coordinates_and_images():
    basis = "[a, a^2 + 1, 1]"
    assert evaluate(f"all(dot(embed(coordinates(c, GF(2), {basis}), K), vector(K, {basis})) == c for c in K)")
    image = f"subfield_image(rs_code(a, 2), GF(2), {basis})"
    assert evaluate(f"{{subfield_image(c, GF(2), {basis}) for c in rs_code(a, 2)}} == {image}")
    assert evaluate(f"subfield_image(conv_code(K, [[1, a + var(K)]]), GF(2), {basis})").degree == 3


@pytest.mark.parametrize(
    ("q", "n", "distance", "first"), [(2, 7, 3, 1), (2, 9, 4, 0), (3, 8, 5, 1), (4, 5, 3, 2), (5, 4, 3, 0)]
)
def test_the_decoder_returns_the_nearby_codeword_or_fails(q, n, distance, first):
    arguments = f"root_of_unity(GF({q}), {n}), {distance}, {first}"
    codewords = np.array([integers(word) for word in evaluate(f"[c for c in bch_code(GF({q}), {arguments})]")])
    decoded = evaluate(f"[bch_decode(r, {arguments}) for r in vectors(GF({q}), {n})]")
    for received, result in zip(naive.all_vectors(q, n), decoded, strict=True):
        near = codewords[2 * (codewords != received).sum(axis=1) < distance]
        assert [integers(word) for word in result] == near.tolist()


def test_syndrome_decoding_with_a_zero_locator():
    decoded = evaluate("[decode_syndromes(S, [0, 1, 2, 3, 4]) for S in vectors(GF(5), 4)]")
    expected = {}
    for error in (e for e in product(range(5), repeat=5) if np.count_nonzero(e) <= 2):
        expected[tuple(sum(y * x**i for x, y in enumerate(error)) % 5 for i in range(4))] = [list(error)]
    for syndromes, result in zip(product(range(5), repeat=4), decoded, strict=True):
        assert [integers(error) for error in result] == expected.get(syndromes, [])


@pytest.mark.parametrize(("q", "n", "k"), [(2, 5, 2), (3, 4, 2), (4, 3, 1), (2, 3, 0), (2, 3, 4)])
def test_block_codes_are_counted_by_the_gaussian_binomial(q, n, k):
    count = math.prod(q**n - q**i for i in range(k)) // math.prod(q**k - q**i for i in range(k))
    codes = f"block_codes(GF({q}), {n}, {k})"
    assert evaluate(f"len({codes})") == evaluate(f"len({{C for C in {codes} if dimension(C) == {k}}})") == count


def test_conv_codes_are_those_that_some_matrix_generates():
    generated = "{conv_code(GF(2), G) for G in matrices(GF(2), 2, 3, 1) if rank(G) == 2}"
    listed = "conv_codes(GF(2), 3, 2, 1)"
    assert evaluate(f"{{C for C in {generated} if degree(C) == 1}} == {listed}")


def test_subsets_are_listed_once_each_and_smallest_first():
    listed = evaluate("[sorted(S) for S in subsets(1..3)]")
    assert listed == ((), (1,), (2,), (3,), (1, 2), (1, 3), (2, 3), (1, 2, 3))


@pytest.mark.parametrize("q", [2, 5, 9])
def test_minors_match_the_expansion_by_cofactors(q):
    field = {9: 'GF(9, "x^2 + 2*x + 2")'}.get(q, f"GF({q})")
    for blocks in np.random.default_rng(q).integers(0, q, (5, 2, 3, 4)):
        parts = [f"matrix({field}, from_ints({field}, {block.tolist()}))" for block in blocks]
        ours = evaluate(f"minors({parts[0]} + var({field}) * {parts[1]})")
        assert [galois.Poly(m.coefficients or [0], field=naive.galois_field(q), order="asc") for m in ours] == (
            naive.full_size_minors(q, blocks)
        )


def test_shown_values_have_a_row_for_each_instance(check):
    given = ["x = var(GF(2))", "g in divisors(x^7 - 1)", "deg(g) in 3..4"]
    shown = check(given=given, then=["g != 0"], show=["deg(g)", "d = min_distance(cyclic_code(7, g))"])["shown"]
    assert shown == {"headings": ["deg(g)", "d"], "rows": [["3", "3"]] * 2 + [["4", "4"]] * 2, "complete": True}
    assert check(given=["n in 1..2"], exists=["m in 1..9"], then=["m > 2*n"], show=["m"])["shown"]["rows"] == [
        ["3"],
        ["5"],
    ]
    assert check(given=["n in 0..2"], then=["true"], show=["1/n"])["verdict"] == "error"
