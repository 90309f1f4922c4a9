"""Sets: ranges, primes, listed members, and the spaces built from a field."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING

import numpy as np

from verifier import budget
from verifier.algebra.element import Element
from verifier.algebra.field import Field
from verifier.algebra.polynomial import Poly
from verifier.codes.block import BlockCode
from verifier.errors import InputError
from verifier.language.numbers import NUMBER_TYPES, Number, check_bits
from verifier.language.values import (
    Incomparable,
    Matrix,
    Value,
    ValueSet,
    Vector,
    as_poly,
    check_items,
    element_value,
    kind_of,
)

if TYPE_CHECKING:
    from verifier.language.operators import Operators


def _check_number(value: Value, owner: ValueSet) -> None:
    if type(value) not in NUMBER_TYPES:
        raise InputError(f"{kind_of(value)} cannot be a member of {owner.text}")


class IntegerRange(ValueSet):
    """The integers from `first` to `last`, which need not be integers themselves."""

    def __init__(self, first: Number, last: Number) -> None:
        if isinstance(first, float):
            raise InputError("a range must start at a finite number")
        self.first = math.ceil(first)
        self.last = last if isinstance(last, float) else math.floor(last)
        self.text = f"{self.first}..{'' if last == math.inf else self.last}"

    @property
    def size(self) -> int | None:
        if isinstance(self.last, float):
            return None if self.last > 0 else 0
        return max(0, self.last - self.first + 1)

    def at(self, index: int, ops: "Operators") -> Value:
        return self.first + index

    def members(self, ops: "Operators") -> Iterator[Value]:
        return count(self.first) if self.size is None else iter(range(self.first, self.first + self.size))

    def member(self, value: Value, ops: "Operators") -> Value | None:
        if type(value) is Element:
            if value.value >= value.field.p:
                return None
            value = self.first + (value.value - self.first) % value.field.p
        _check_number(value, self)
        return value if type(value) is int and self.first <= value <= self.last else None


class IntegersWhere(ValueSet):
    """An infinite set of integers above 1."""

    def __init__(self, text: str, test: Callable[[int], bool]) -> None:
        self.text = text
        self._test = test
        self._known: list[int] = []

    @property
    def size(self) -> None:
        return None

    def at(self, index: int, ops: "Operators") -> Value:
        while len(self._known) <= index:
            self._known.append(next(filter(self._test, count(max([1, *self._known[-1:]]) + 1))))
        return self._known[index]

    def member(self, value: Value, ops: "Operators") -> Value | None:
        _check_number(value, self)
        return value if type(value) is int and value > 1 and self._test(value) else None


def _shape(value: Value) -> object:
    """Values of one shape are equal in the language exactly when they are equal in Python."""
    if type(value) is tuple:
        return tuple(map(_shape, value))
    if isinstance(value, ValueSet):
        return id(value)
    if type(value) is Vector:
        return Vector, value.field, _shape(value.entries[:1])
    if type(value) is Matrix:
        return Matrix, value.field, _shape(value.rows[:1])
    return int if type(value) in NUMBER_TYPES else (type(value), getattr(value, "field", None))


class ListedSet(ValueSet):
    """The distinct values of a list, in the order of their first appearance."""

    text = ""

    def __init__(self, values: Iterable[Value], ops: "Operators") -> None:
        self._members: list[Value] = []
        self._by_shape: dict[object, dict[Value, Value]] = {}
        for value in values:
            budget.check()
            kind_of(value)
            if self._equal_member(value, ops)[0] is None:
                self._members.append(value)
                self._by_shape.setdefault(_shape(value), {})[value] = value
        if len(self._by_shape) > 1:
            self._merge_numbers(ops)

    def _merge_numbers(self, ops: "Operators") -> None:
        """Beside an element of GF(4), 1 and -1 are one member."""
        numbers = [member for member in self._members if type(member) in (int, Fraction)]
        field = next((member.field for member in self._members if type(member) in (Element, Poly)), None)
        if field:
            first = {element_value(field, number): number for number in reversed(numbers)}
            repeated = set(numbers) - set(first.values())
            self._members = [
                each for each in self._members if type(each) not in (int, Fraction) or each not in repeated
            ]

    @property
    def size(self) -> int:
        return len(self._members)

    def at(self, index: int, ops: "Operators") -> Value:
        return self._members[index]

    def member(self, value: Value, ops: "Operators") -> Value | None:
        found, doubt = self._equal_member(value, ops)
        if doubt and _shape(value) not in self._by_shape:
            raise doubt
        return found

    def _equal_member(self, value: Value, ops: "Operators") -> tuple[Value | None, Incomparable | None]:
        own_shape, doubt = _shape(value), None
        for shape, members in self._by_shape.items():
            try:
                if shape == own_shape:
                    found = members.get(value)
                else:
                    found = next((member for member in members if ops.equal(member, value)), None)
            except Incomparable as error:
                found, doubt = None, error
            if found is not None:
                return found, None
        return None, doubt


def are_counted_alike(a: ValueSet, b: ValueSet, ops: "Operators") -> bool:
    """Numbers that differ may be one element, so sizes can be compared only between members of one kind."""
    return a.size == 0 or b.size == 0 or _field_within(a.at(0, ops), ops) == _field_within(b.at(0, ops), ops)


def _field_within(value: Value, ops: "Operators") -> Field | None:
    """That of the first element, polynomial, vector or matrix that the value is or holds."""
    if type(value) in (Element, Poly, Vector, Matrix):
        return value.field  # type: ignore[no-any-return]
    parts = value if type(value) is tuple else value.members(ops) if isinstance(value, ListedSet) else ()
    return next(filter(None, (_field_within(part, ops) for part in parts)), None)


class FieldSpace(ValueSet):
    """Values assembled from `symbols` independent field elements, each from the same alphabet.

    Engines use this form to treat many members at once. The first symbol varies slowest.
    """

    def __init__(self, text: str, field: Field, symbols: int) -> None:
        check_items(symbols)
        check_bits(symbols * (field.order.bit_length() - 1))
        self.text = text
        self.field = field
        self.symbols = symbols

    @cached_property
    def alphabet(self) -> Sequence[int]:
        return range(self.field.order)

    @cached_property
    def radix(self) -> int:
        alphabet = self.alphabet
        return alphabet.stop - alphabet.start if isinstance(alphabet, range) else len(alphabet)

    @property
    def size(self) -> int:
        return int(self.radix**self.symbols)

    @abstractmethod
    def assemble(self, symbols: Sequence[Value], ops: "Operators") -> Value: ...

    def at(self, index: int, ops: "Operators") -> Value:
        symbols = []
        for _ in range(self.symbols):
            index, digit = divmod(index, self.radix)
            symbols.append(Element(self.field, self.alphabet[digit]))
        return self.assemble(symbols[::-1], ops)


class Elements(FieldSpace):
    """The elements of a field from `start` on that pass `test`."""

    def __init__(self, text: str, field: Field, start: int = 0, test: Callable[[int], bool] | None = None) -> None:
        super().__init__(text, field, 1)
        self._start = start
        self._test = test

    @cached_property
    def alphabet(self) -> Sequence[int]:
        candidates = range(self._start, self.field.order)
        if self._test is None:
            return candidates
        check_items(self.field.order)
        return list(filter(self._test, candidates))

    def assemble(self, symbols: Sequence[Value], ops: "Operators") -> Value:
        return symbols[0]

    def member(self, value: Value, ops: "Operators") -> Value | None:
        if type(value) is Poly and as_poly(self.field, value).degree > 0:
            return None
        a = element_value(self.field, value)
        return Element(self.field, a) if a >= self._start and (not self._test or self._test(a)) else None


class Polynomials(FieldSpace):
    def __init__(self, text: str, field: Field, max_degree: int) -> None:
        super().__init__(text, field, max(0, max_degree + 1))

    def assemble(self, symbols: Sequence[Value], ops: "Operators") -> Value:
        return ops.polynomial(self.field, symbols[::-1])

    def member(self, value: Value, ops: "Operators") -> Value | None:
        f = as_poly(self.field, value)
        return f if f.degree < self.symbols else None


class AllPolynomials(ValueSet):
    def __init__(self, text: str, field: Field) -> None:
        self.text = text
        self.field = field

    @property
    def size(self) -> None:
        return None

    def at(self, index: int, ops: "Operators") -> Value:
        return Polynomials("", self.field, index.bit_length()).at(index, ops)

    def member(self, value: Value, ops: "Operators") -> Value | None:
        return as_poly(self.field, value)


class Vectors(FieldSpace):
    """Vectors of a given length whose entries come from the space `entries`."""

    def __init__(self, text: str, entries: FieldSpace, length: int) -> None:
        if length < 0:
            raise InputError(f"a size cannot be negative, but it is {length}")
        super().__init__(text, entries.field, entries.symbols * length)
        self._entries = entries
        self._length = length

    def _split(self, symbols: Sequence[Value], ops: "Operators") -> tuple[Value, ...]:
        step = self._entries.symbols
        return tuple(self._entries.assemble(symbols[i * step :][:step], ops) for i in range(self._length))

    def assemble(self, symbols: Sequence[Value], ops: "Operators") -> Value:
        return Vector(self.field, self._split(symbols, ops))

    def member(self, value: Value, ops: "Operators") -> Value | None:
        entries = self._matching(ops.vector(self.field, value).entries, ops)
        return None if entries is None else Vector(self.field, entries)

    def _matching(self, values: Sequence[Value], ops: "Operators") -> tuple[Value, ...] | None:
        found = tuple(self._entries.member(value, ops) for value in values)
        return found if len(found) == self._length and all(each is not None for each in found) else None


class Matrices(Vectors):
    def __init__(self, text: str, entries: FieldSpace, rows: int, columns: int) -> None:
        super().__init__(text, Vectors("", entries, columns), rows)
        self._columns = columns

    def _of_rows(self, rows: Sequence[Vector]) -> Matrix:
        return Matrix(self.field, tuple(row.entries for row in rows), self._columns)

    def assemble(self, symbols: Sequence[Value], ops: "Operators") -> Value:
        return self._of_rows(self._split(symbols, ops))

    def member(self, value: Value, ops: "Operators") -> Value | None:
        rows = self._matching(ops.matrix(self.field, value).rows, ops)
        return None if rows is None else self._of_rows(rows)


class Codewords(FieldSpace):
    def __init__(self, code: BlockCode) -> None:
        super().__init__("", code.field, code.dimension)
        self._code = code

    @cached_property
    def _generator(self) -> Matrix:
        rows = self._code.form.generator.tolist()
        entries = tuple(tuple(Element(self.field, a) for a in row) for row in rows)
        return Matrix(self.field, entries, self._code.length)

    def assemble(self, symbols: Sequence[Value], ops: "Operators") -> Value:
        return ops.arithmetic("*", Vector(self.field, tuple(symbols)), self._generator)

    def member(self, value: Value, ops: "Operators") -> Value | None:
        """A polynomial stands for its coefficients."""
        length = self._code.length
        if type(value) is Poly:
            f = as_poly(self.field, value)
            entries = [f.coefficient(i) for i in range(max(length, f.degree + 1))]
        else:
            entries = [element_value(self.field, entry) for entry in ops.vector(self.field, value).entries]
        if len(entries) == length and self._code.contains(np.array([entries], dtype=self.field.dtype)):
            return Vector(self.field, tuple(Element(self.field, a) for a in entries))
        return None


def as_set(value: Value, ops: "Operators") -> ValueSet:
    if isinstance(value, ValueSet):
        return value
    if isinstance(value, Field):
        return Elements(repr(value), value)
    if isinstance(value, BlockCode):
        return Codewords(value)
    if type(value) is tuple:
        return ListedSet(value, ops)
    raise InputError(f"expected a set, not {kind_of(value)}")


def items_of(value: Value, ops: "Operators") -> Iterable[Value]:
    """What a comprehension runs through: the entries of a list or vector, rows, or a set's members."""
    if type(value) is tuple:
        return value
    if type(value) is Vector:
        return value.entries
    if type(value) is Matrix:
        return [Vector(value.field, row) for row in value.rows]
    members = as_set(value, ops)
    if members.size is None:
        raise InputError(f"{members.text} is infinite; only `given` and `exists` can range over it")
    return members.members(ops)
