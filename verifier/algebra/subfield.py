"""A field inside a larger one."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache

import flint
import numpy as np

from verifier.algebra.field import Field, check_order, finite_field
from verifier.algebra.matrix import as_matrix, check_entries, inverse, multiply
from verifier.algebra.polynomial import Poly
from verifier.algebra.ring import Array
from verifier.errors import InputError


class Embedding:
    """The small field's root goes to the large root's power (Q - 1)/(q - 1), as Conway polynomials ensure.

    Under other moduli that power may not be a root of the small modulus; the least root is taken then. Between default
    moduli beyond the table of Conway polynomials, it is the least with which embeddings compose.
    """

    def __init__(self, small: Field, large: Field) -> None:
        if small.p != large.p or large.degree % small.degree:
            raise InputError(f"{small} is not a subfield of {large}")
        self.small, self.large = small, large
        self.degree = large.degree // small.degree
        for root in self._roots():
            self._powers = [large.power(root, i) for i in range(small.degree)]
            if self._composes():
                break

    def _roots(self) -> Iterator[int]:
        small, large = self.small, self.large
        power = large.power(large.root, (large.order - 1) // (small.order - 1))
        modulus = Poly.of(large, small.modulus)
        if small.degree == 1 or not modulus.evaluate(power):
            yield power
        yield from modulus.roots()

    def _composes(self) -> bool:
        """Whether each subfield of the small field lands where it would directly. Some root achieves that."""
        small, large = self.small, self.large
        degrees = [degree for degree in range(2, small.degree) if small.degree % degree == 0]
        if not degrees or small == large or any(field != finite_field(field.order) for field in (small, large)):
            return True
        subfields = (finite_field(small.p**degree) for degree in degrees)
        return all(self.up(embedding(K, small).up(K.root)) == embedding(K, large).up(K.root) for K in subfields)

    @cached_property
    def _standard(self) -> "Coordinates":
        return Coordinates(self, [self.large.power(self.large.root, i) for i in range(self.degree)])

    def up(self, a: int) -> int:
        image = 0
        for digit, power in zip(self.small.digits(a), self._powers, strict=True):
            image = self.large.add(image, self.large.mul(digit, power))
        return image

    def down(self, a: int) -> int | None:
        """None if `a` is outside the small field."""
        if a < self.small.p:
            return a
        first, *rest = self._standard.of(np.array(a, dtype=self.large.dtype)).tolist()
        return None if any(rest) else int(first)

    def coordinates(self, basis: Sequence[int] | None = None) -> "Coordinates":
        """By default in the powers of the large field's root."""
        return self._standard if basis is None else Coordinates(self, basis)

    def conjugates(self, a: int) -> list[int]:
        found = [a]
        while (image := self.large.power(found[-1], self.small.order)) != a:
            found.append(image)
        return found

    def minimal_polynomial(self, a: int) -> Poly:
        product = Poly.of(self.large, [1])
        for conjugate in self.conjugates(a):
            product *= Poly.of(self.large, [self.large.neg(conjugate), 1])
        return Poly.of(self.small, [self.down(c) or 0 for c in product.coefficients])


class Coordinates:
    """Elements of the large field as vectors over the small one."""

    def __init__(self, embedding: Embedding, basis: Sequence[int]) -> None:
        self._small, self._large = small, large = embedding.small, embedding.large
        self._prime = finite_field(small.p)
        self.basis = basis
        spanning = [large.mul(b, embedding.up(small.p**i)) for b in basis for i in range(small.degree)]
        change = inverse(self._prime, as_matrix(self._prime, [large.digits(a) for a in spanning], large.degree))
        if change is None:
            raise InputError(f"these {len(basis)} elements are not a basis of {large} over {small}")
        self._change = change

    def of(self, elements: Array) -> Array:
        """Adds a last axis, of coordinates."""
        small, large = self._small, self._large
        distinct, places = np.unique(elements, return_inverse=True)
        digits = distinct[:, None] // np.array([large.p**i for i in range(large.degree)], large.dtype) % large.p
        solved = multiply(self._prime, digits.astype(self._prime.dtype), self._change).reshape(-1, small.degree)
        symbols: Array = solved.astype(small.dtype) @ np.array([small.p**i for i in range(small.degree)], small.dtype)
        check_entries(elements.size * len(self.basis))
        return np.asarray(symbols.reshape(-1, len(self.basis))[places.reshape(elements.shape)])


def embedding(small: Field, large: Field) -> Embedding:
    return _embedding(small, large, small.stated, large.stated)


@lru_cache(maxsize=64)
def _embedding(small: Field, large: Field, *_stated: bool) -> Embedding:
    return Embedding(small, large)


def root_of_unity(field: Field, n: int) -> tuple[Field, int]:
    """The smallest extension that has an element of order n, and the first such power of its root."""
    if n < 1 or n % field.p == 0:
        raise InputError(f"no field of characteristic {field.p} has an element of order {n}")
    order = field.order
    while (order - 1) % n:
        order *= field.order
        check_order(order)
    large = field if order == field.order else finite_field(order)
    primes = [int(prime) for prime, _ in flint.fmpz(n).factor()]
    powers = (large.power(a, (order - 1) // n) for a in range(large.p if large.degree > 1 else 1, order))
    return large, next(a for a in powers if all(large.power(a, n // prime) != 1 for prime in primes))
