"""Fields beyond the table of Conway polynomials."""

import galois
import pytest

from verifier.algebra.field import finite_field


@pytest.mark.parametrize(("p", "degree"), [(2, 5), (2, 13), (3, 7), (11, 3), (101, 5), (65521, 2)])
def test_the_search_finds_the_published_polynomial(p, degree):
    from verifier.algebra import conway

    assert conway._search(finite_field(p**degree)) == galois.conway_poly(p, degree).coeffs.tolist()[::-1]


def test_the_table_has_every_field_that_is_not_looked_up():
    from galois._databases import ConwayPolyDatabase

    table = ConwayPolyDatabase()
    for p in galois.primes(2**16):
        assert all(table.fetch(p, degree) for degree in range(2, 32) if p**degree < 2**32)


def first_primitive_quadratic(p, g):
    """The least a for which x has order p^2 - 1 modulo x^2 - ax + g."""

    def power(a, exponent):
        low, high = 1, 0
        for bit in f"{exponent:b}":
            low, high = (low * low - g * high * high) % p, (2 * low * high + a * high * high) % p
            if bit == "1":
                low, high = -g * high % p, (low + a * high) % p
        return low, high

    units = p * p - 1
    cofactors = [units // prime for prime in galois.factors(units)[0]]
    return next(a for a in range(p) if power(a, units) == (1, 0) and all(power(a, c) != (1, 0) for c in cofactors))


def test_z_is_a_root_of_the_conway_polynomial_in_the_first_field_past_the_table(check, folder):
    (folder / "z.g").write_text("[ [ Z(65537^2) ] ]")
    a = first_primitive_quadratic(65537, 3)
    given = ["F = GF(65537^2)", "z = primitive_element(F)"]
    report = check(given=given, then=[f"z^2 - {a}*z + 3 == 0", 'read_matrix("z.g") == [[z]]'])
    assert report["verdict"] == "proved"
    assert ["GF(65537^2) is beyond the table" in remark for remark in report["remarks"]] == [True]


def test_an_unknown_conway_polynomial_is_never_passed_off(check, folder):
    report = check(then=["order(primitive_element(GF(2^93))) == 2^93 - 1"])
    assert report["verdict"] == "proved"
    assert any("not GAP's Z(q)" in remark for remark in report["remarks"])
    (folder / "z.g").write_text("[ [ Z(2^93) ] ]")
    report = check(then=['read_matrix("z.g") != [[0]]'])
    assert (report["verdict"], "Conway" in report["message"]) == ("error", True)


def test_a_large_field_in_the_table_needs_no_remark(check):
    report = check(then=["order(primitive_element(GF(2^64))) == 2^64 - 1"])
    assert (report["verdict"], report["remarks"]) == ("proved", [])


@pytest.mark.parametrize(("p", "degrees"), [(2, (4, 8, 104)), (2, (3, 9, 99)), (3, (2, 4, 64)), (110017, (2, 4, 8))])
def test_embeddings_compose_as_they_do_under_conway_polynomials(check, p, degrees):
    fields = [f"{name} = GF({p}^{degree})" for name, degree in zip("KML", degrees, strict=True)]
    report = check(given=[*fields, "a = primitive_element(K)"], then=["embed(embed(a, M), L) == embed(a, L)"])
    assert report["verdict"] == "proved"
