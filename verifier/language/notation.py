"""Values as text in the language, in the names that the claim itself uses."""

import re
from collections.abc import Mapping, Sequence

from verifier.algebra.element import Element
from verifier.algebra.field import MAX_TABLED_ORDER, Field
from verifier.algebra.polynomial import Poly
from verifier.codes.block import BlockCode
from verifier.codes.convolutional import ConvolutionalCode
from verifier.codes.distances import CodeDistance
from verifier.language.operators import Operators
from verifier.language.sets import IntegerRange
from verifier.language.values import Matrix, Value, ValueSet, Vector


def _sum_of_terms(coefficients: Sequence[str], variable: str) -> list[str]:
    terms = []
    for degree, coefficient in enumerate(coefficients):
        power = variable if degree == 1 else f"{variable}^{degree}"
        factor = f"({coefficient})" if "+" in re.sub('".*?"', "", coefficient) else coefficient
        if coefficient != "0":
            terms.append(coefficient if degree == 0 else power if coefficient == "1" else f"{factor}*{power}")
    return terms or ["0"]


def modulus_text(field: Field) -> str:
    return " + ".join(reversed(_sum_of_terms([str(c) for c in field.modulus], "x")))


class Notation:
    """`names` are the claim's fixed values: its fields, their generators and indeterminates.

    Where it has no name for a generator or an indeterminate, the text spells one out, and
    `abbreviations` offers a letter to show in its place.
    """

    def __init__(self, names: Mapping[str, Value], taken: Sequence[str] = ()) -> None:
        self._names = names
        self._taken = {*names, *taken}
        self.abbreviations: dict[str, str] = {}

    def text(self, value: Value) -> str:
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, str):
            return f"'{value}'" if '"' in value else f'"{value}"'
        if isinstance(value, tuple):
            return (
                "[" + ", ".join(f"({self.text(v)})" if type(v) is IntegerRange else self.text(v) for v in value) + "]"
            )
        if isinstance(value, Element):
            return self._element(value.field, value.value)
        if isinstance(value, Poly):
            return self._polynomial(value)
        if isinstance(value, Vector):
            return f"vector({self.field(value.field)}, {self.text(value.entries)})"
        if isinstance(value, Matrix):
            return f"matrix({self.field(value.field)}, {self.text(value.rows)})"
        if isinstance(value, Field):
            return self._spelled_field(value, value.stated)
        if isinstance(value, ValueSet):
            return value.text or "{" + self.text(tuple(value.members(Operators())))[1:-1] + "}"
        if isinstance(value, BlockCode):
            rows = value.form.generator.tolist() or [[0] * value.length]
            entries = tuple(tuple(Element(value.field, a) for a in row) for row in rows)
            return f"block_code({self.field(value.field)}, {self.text(entries)})"
        if isinstance(value, ConvolutionalCode):
            return f"conv_code({self.field(value.field)}, {self.text(value.rows or ((0,) * value.length,))})"
        return str(value.exact() if isinstance(value, CodeDistance) else value)

    def field(self, field: Field, with_modulus: bool = False) -> str:
        for name, value in self._names.items():
            if isinstance(value, Field) and value == field and (value.stated or not with_modulus):
                return name
        return self._spelled_field(field, with_modulus or field.stated)

    @staticmethod
    def _spelled_field(field: Field, with_modulus: bool) -> str:
        return f'GF({field.order}, "{modulus_text(field)}")' if with_modulus else repr(field)

    def _symbol(self, value: Element | Poly, spelled: str, letters: str) -> str:
        for name, named in self._names.items():
            if type(named) is type(value) and named == value:
                return name
        if spelled not in self.abbreviations.values():
            letter = next((free for free in letters if free not in {*self._taken, *self.abbreviations}), None)
            if letter:
                self.abbreviations[letter] = spelled
        return spelled

    def _element(self, field: Field, a: int) -> str:
        if a < field.p:
            return str(a)
        root = self._symbol(Element(field, field.root), f"gen({self.field(field, with_modulus=True)})", "αβγθ")
        if field.order <= MAX_TABLED_ORDER and field.primitive_element == field.root:
            exponent = field.tables.log[a]
            return root if exponent == 1 else f"{root}^{exponent}"
        return " + ".join(_sum_of_terms([str(digit) for digit in field.digits(a)], root))

    def _polynomial(self, f: Poly) -> str:
        if f.degree < 1:
            return self._element(f.field, f.coefficient(0))
        variable = self._symbol(Poly.of(f.field, [0, 1]), f"var({self.field(f.field)})", "Dxyz")
        return " + ".join(_sum_of_terms([self._element(f.field, c) for c in f.coefficients], variable))
