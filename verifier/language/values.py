"""The kinds of value, and the conversions between them. A list is a tuple."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from verifier import remarks
from verifier.algebra.element import Element
from verifier.algebra.field import Field
from verifier.algebra.polynomial import Poly
from verifier.codes.block import BlockCode
from verifier.codes.convolutional import ConvolutionalCode
from verifier.codes.distances import CodeDistance
from verifier.errors import InputError, TooLarge, Unsupported

if TYPE_CHECKING:
    from verifier.language.operators import Operators

Value = Any
MAX_ITEMS = 5_000_000


@dataclass(frozen=True, slots=True)
class Vector:
    """The entries are all elements or all polynomials."""

    field: Field
    entries: tuple[Value, ...]


@dataclass(frozen=True, slots=True)
class Matrix:
    field: Field
    rows: tuple[tuple[Value, ...], ...]
    columns: int


class ValueSet(ABC):
    """A set with a fixed order of enumeration, smallest members first."""

    text: str
    """How it is written; empty for a set that is written by listing its members."""

    @property
    @abstractmethod
    def size(self) -> int | None:
        """None if it is infinite."""

    @abstractmethod
    def at(self, index: int, ops: "Operators") -> Value: ...

    @abstractmethod
    def member(self, value: Value, ops: "Operators") -> Value | None:
        """The member that equals `value`, if there is one."""

    def members(self, ops: "Operators") -> Iterator[Value]:
        index, size = 0, self.size
        while index != size:
            yield self.at(index, ops)
            index += 1


KINDS: dict[type, str] = {
    bool: "a truth value",
    int: "an integer",
    Fraction: "a rational",
    float: "an infinity",
    str: "a string",
    tuple: "a list",
    Element: "a field element",
    Poly: "a polynomial",
    Vector: "a vector",
    Matrix: "a matrix",
    Field: "a field",
    ValueSet: "a set",
    BlockCode: "a block code",
    ConvolutionalCode: "a convolutional code",
    CodeDistance: "an integer",
}


def kind_of(value: Value) -> str:
    """For error messages. An engine's stand-in for many values has no kind: it went where it cannot."""
    for kind, name in KINDS.items():
        if isinstance(value, kind):
            return f"{name} over {value.field}" if isinstance(value, Element | Poly | Vector | Matrix) else name
    raise Unsupported("an operation needs the value of a variable")


def check_items(count: float) -> None:
    if count > MAX_ITEMS:
        raise TooLarge(f"a list, vector or matrix may have at most {MAX_ITEMS:,} entries")


def common_field(values: Iterable[Value]) -> Field | None:
    """The field of the elements, polynomials and vectors among `values`."""
    field = None
    for value in values:
        other = getattr(value, "field", None)
        if field is None:
            field = other
        elif other is not None:
            check_same_field(field, other)
    return field


class Incomparable(InputError):
    """Codes over different fields, or one field under two moduli. They can still be listed side by side."""


def check_same_field(a: Field, b: Field, error: type[InputError] = InputError) -> None:
    if a is not b and a != b:
        same_size = " with different moduli" if a.order == b.order else ""
        raise error(f"values over {a} and {b}{same_size} cannot be combined")


def element_value(field: Field, value: Value) -> int:
    """An element as its integer. A number is that multiple of 1."""
    if type(value) is Element:
        check_same_field(field, value.field)
        return value.value
    if type(value) is int:
        if not -field.p < value < field.p and remarks.is_wanted("reduction"):
            example = f", such as {value}," if abs(value) < 10**20 else ""
            remarks.make(
                "reduction",
                f"integers of size {field.p} or more{example} were reduced modulo {field.p} where they met {field}",
            )
        return value % field.p
    if type(value) is Fraction:
        return field.div(value.numerator % field.p, value.denominator % field.p)
    if type(value) is Poly and value.degree < 1:
        check_same_field(field, value.field)
        return value.coefficient(0)
    raise InputError(f"expected an element of {field}, not {kind_of(value)}")


def as_poly(field: Field, value: Value) -> Poly:
    if type(value) is Poly:
        check_same_field(field, value.field)
        return value
    return Poly.of(field, [element_value(field, value)])


def check_bare_integer(field: Field, value: Value) -> None:
    """Other tools read such an integer as digits; here it would be a multiple of 1."""
    if type(value) is int and field.degree > 1 and abs(value) >= field.p:
        raise InputError(
            f"the bare integer {value} is ambiguous in {field}: as a multiple of 1 it is {value % field.p}; "
            f"use `from_ints` for the element whose base-{field.p} digits it gives"
        )
