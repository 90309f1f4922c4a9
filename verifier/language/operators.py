"""What the operators mean on each kind of value.

Lists, vectors and matrices are handled entry by entry through `scalar`, so an engine that
overrides that method for its own kind of entry inherits all of them.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce

from verifier import budget
from verifier.algebra.element import Element
from verifier.algebra.field import Field
from verifier.algebra.polynomial import Poly
from verifier.codes.block import BlockCode
from verifier.codes.convolutional import ConvolutionalCode
from verifier.errors import InputError
from verifier.language import numbers
from verifier.language.numbers import NUMBER_TYPES
from verifier.language.sets import IntegerRange, are_counted_alike, as_set, items_of
from verifier.language.values import (
    Incomparable,
    Matrix,
    Value,
    ValueSet,
    Vector,
    as_poly,
    check_bare_integer,
    check_same_field,
    element_value,
    kind_of,
)

_ARRAYS = (Vector, Matrix)
_FIELD_OPERANDS = (Element, Poly, int, Fraction)
_FIELD_METHODS = {"+": "add", "-": "sub", "*": "mul", "/": "div"}


def _mismatch(op: str, a: Value, b: Value) -> InputError:
    hint = ""
    if tuple in (type(a), type(b)) and op in _FIELD_METHODS:
        hint = "; make a list a vector with `vector`, or join lists with `concat`"
    return InputError(f"`{op}` does not apply to {kind_of(a)} and {kind_of(b)}{hint}")


def _is_zero_integer(value: Value) -> bool:
    return type(value) is int and value == 0


class Operators:
    def scalar(self, op: str, a: Value, b: Value) -> Value:
        """Arithmetic, `==` and the orderings on numbers, elements and polynomials."""
        type_a, type_b = type(a), type(b)
        if type_a in NUMBER_TYPES and type_b in NUMBER_TYPES:
            return numbers.apply(op, a, b)
        if type_a is Element is type_b and a.field is b.field and op in _FIELD_METHODS:
            return Element(a.field, getattr(a.field, _FIELD_METHODS[op])(a.value, b.value))
        if op == "^":
            if type_b is int and type_a is Element:
                return Element(a.field, a.field.power(a.value, b))
            if type_b is int and type_a is Poly:
                return a**b
        elif type_a in _FIELD_OPERANDS and type_b in _FIELD_OPERANDS:
            field = b.field if type_a in NUMBER_TYPES else a.field
            if type_a is Poly or type_b is Poly:
                return self._on_polynomials(op, as_poly(field, a), as_poly(field, b))
            x, y = element_value(field, a), element_value(field, b)
            if op == "==":
                return x == y
            if op in _FIELD_METHODS:
                return Element(field, getattr(field, _FIELD_METHODS[op])(x, y))
        elif op == "==" and type_a is type_b and type_a in (bool, str, BlockCode, ConvolutionalCode):
            if type_a not in (bool, str):
                check_same_field(a.field, b.field, Incomparable)
            return a == b
        raise _mismatch(op, a, b)

    def _on_polynomials(self, op: str, f: Poly, g: Poly) -> Value:
        match op:
            case "==":
                return f == g
            case "+":
                return f + g
            case "-":
                return f - g
            case "*":
                return f * g
            case "//":
                return f // g
            case "%":
                return f % g
            case "/":
                quotient, remainder = divmod(f, g)
                if remainder:
                    raise InputError("this division of polynomials is not exact; `//` gives the quotient")
                return quotient
        raise _mismatch(op, f, g)

    def negation(self, statement: Value) -> Value:
        return not statement

    def conjunction(self, statements: Iterable[Value]) -> Value:
        return all(statements)

    def disjunction(self, statements: Iterable[Value]) -> Value:
        return self.negation(self.conjunction(map(self.negation, statements)))

    def statement(self, value: Value) -> Value:
        if type(value) is not bool:
            raise InputError(f"expected a statement, true or false, but this is {kind_of(value)}")
        return value

    def polynomial(self, field: Field, coefficients: Sequence[Value]) -> Value:
        return Poly.of(field, [element_value(field, c) for c in coefficients])

    def is_polynomial(self, value: Value) -> bool:
        return type(value) is Poly

    def substitute(self, f: Value, point: Value) -> Value:
        if type(f) is not Poly:
            raise InputError(f"{kind_of(f)} cannot be called like a function; for a product write `*`")
        if type(point) is Poly:
            return f.compose(as_poly(f.field, point))
        return Element(f.field, f.evaluate(element_value(f.field, point)))

    def entry(self, field: Field, value: Value) -> Value:
        check_bare_integer(field, value)
        return as_poly(field, value) if type(value) is Poly else Element(field, element_value(field, value))

    def _rows(self, field: Field, rows: Iterable[Value]) -> tuple[tuple[Value, ...], ...]:
        """Rows of entries: all of them polynomials if any is."""
        entries = []
        for row in rows:
            if type(row) not in (tuple, Vector):
                raise InputError(f"expected a list or a vector, not {kind_of(row)}")
            entries.append(tuple(self.entry(field, value) for value in items_of(row, self)))
        if not any(self.is_polynomial(value) for row in entries for value in row):
            return tuple(entries)
        return tuple(tuple(e if self.is_polynomial(e) else self.polynomial(field, [e]) for e in row) for row in entries)

    def vector(self, field: Field, entries: Value) -> Vector:
        if type(entries) is Vector:
            check_same_field(field, entries.field)
            return entries
        return Vector(field, self._rows(field, [entries])[0])

    def matrix(self, field: Field, rows: Value) -> Matrix:
        if type(rows) is Matrix:
            check_same_field(field, rows.field)
            return rows
        if type(rows) is not tuple:
            raise InputError(f"expected a matrix or a list of rows, not {kind_of(rows)}")
        entries = self._rows(field, rows)
        lengths = sorted(set(map(len, entries)))
        if len(lengths) > 1:
            raise InputError(f"the rows of a matrix must have one length, not {lengths[0]} and {lengths[-1]}")
        return Matrix(field, entries, max(lengths, default=0))

    def _like(self, array: Vector | Matrix, other: Value) -> Value:
        """`other` as the same kind of array. The integer 0 is the zero of any shape."""
        if _is_zero_integer(other):
            return self.arithmetic("*", 0, array)
        convert = self.vector if type(array) is Vector else self.matrix
        return convert(array.field, other)

    def arithmetic(self, op: str, a: Value, b: Value) -> Value:
        if type(a) not in _ARRAYS and type(b) not in _ARRAYS:
            return self.scalar(op, a, b)
        array, other = (a, b) if type(a) in _ARRAYS else (b, a)
        if op in ("+", "-") and (type(other) in (type(array), tuple) or _is_zero_integer(other)):
            return self._entrywise(op, self._like(array, a), self._like(array, b))
        if op == "*" and type(other) in _ARRAYS:
            return self._product(a, b)
        if op == "^" and type(a) is Matrix and type(b) is int and b >= 0 and len(a.rows) == a.columns:
            return self._matrix_power(a, b)
        if type(other) in (*_ARRAYS, tuple) or not (op == "*" or (op in ("/", "//", "%") and array is a)):
            raise _mismatch(op, a, b)
        if type(array) is Vector:
            return Vector(array.field, tuple(self.scalar(op, entry, other) for entry in array.entries))
        rows = tuple(tuple(self.scalar(op, entry, other) for entry in row) for row in array.rows)
        return Matrix(array.field, rows, array.columns)

    def _pairwise(self, op: str, a: Sequence[Value], b: Sequence[Value]) -> tuple[Value, ...]:
        if len(a) != len(b):
            raise InputError(f"`{op}` needs matching sizes, not {len(a)} and {len(b)}")
        return tuple(self.scalar(op, x, y) for x, y in zip(a, b, strict=True))

    def _entrywise(self, op: str, a: Value, b: Value) -> Value:
        if type(a) is Vector:
            return Vector(a.field, self._pairwise(op, a.entries, b.entries))
        if len(a.rows) != len(b.rows):
            raise InputError(f"`{op}` needs matching sizes, not {len(a.rows)} and {len(b.rows)} rows")
        rows = tuple(self._pairwise(op, x, y) for x, y in zip(a.rows, b.rows, strict=True))
        return Matrix(a.field, rows, a.columns)

    def dot(self, field: Field, a: Sequence[Value], b: Sequence[Value]) -> Value:
        return reduce(lambda x, y: self.scalar("+", x, y), self._pairwise("*", a, b), Element(field, 0))

    def transpose(self, matrix: Matrix) -> Matrix:
        columns = tuple(tuple(row[j] for row in matrix.rows) for j in range(matrix.columns))
        return Matrix(matrix.field, columns, len(matrix.rows))

    def _product(self, a: Value, b: Value) -> Value:
        field = a.field
        check_same_field(field, b.field)
        if type(b) is Vector:
            if type(a) is Vector:
                raise InputError("`*` does not apply to two vectors; `dot` gives their inner product")
            return Vector(field, tuple(self.dot(field, row, b.entries) for row in a.rows))
        columns = self.transpose(b).rows
        rows = []
        for row in [a.entries] if type(a) is Vector else a.rows:
            budget.check()
            rows.append(tuple(self.dot(field, row, column) for column in columns))
        return Vector(field, rows[0]) if type(a) is Vector else Matrix(field, tuple(rows), b.columns)

    def identity(self, field: Field, n: int) -> Matrix:
        return Matrix(field, tuple(tuple(Element(field, int(i == j)) for j in range(n)) for i in range(n)), n)

    def _matrix_power(self, matrix: Matrix, exponent: int) -> Value:
        result = self.identity(matrix.field, matrix.columns)
        for bit in f"{exponent:b}":
            result = self._product(result, result)
            if bit == "1":
                result = self._product(result, matrix)
        return result

    def equal(self, a: Value, b: Value) -> Value:
        if type(a) in _ARRAYS or type(b) in _ARRAYS:
            array, other = (a, b) if type(a) in _ARRAYS else (b, a)
            if type(other) not in (type(array), tuple) and not _is_zero_integer(other):
                raise _mismatch("==", a, b)
            other = self._like(array, other)
            a, b = (array.entries, other.entries) if type(array) is Vector else (array.rows, other.rows)
        if type(a) is tuple and type(b) is tuple:
            return len(a) == len(b) and self.conjunction(map(self.equal, a, b))
        if isinstance(a, Field) and isinstance(b, Field):
            if a.order == b.order:
                check_same_field(a, b, Incomparable)
            return a == b
        if isinstance(a, ValueSet | Field) or isinstance(b, ValueSet | Field):
            return self._equal_sets(a, b)
        return self.scalar("==", a, b)

    def _equal_sets(self, a: Value, b: Value) -> Value:
        if not all(isinstance(side, ValueSet | Field | BlockCode) for side in (a, b)):
            raise _mismatch("==", a, b)
        left, right = as_set(a, self), as_set(b, self)
        if left.size is None and right.size is None:
            raise InputError("two infinite sets cannot be compared")
        if left.size != right.size and (None in (left.size, right.size) or are_counted_alike(left, right, self)):
            return False
        return all(
            self.contains(one, member) for one, other in ((left, right), (right, left))
            for member in other.members(self)
        )  # fmt: skip

    def contains(self, container: Value, value: Value) -> Value:
        if type(container) is tuple or type(container) in _ARRAYS:
            return self.disjunction(self.equal(value, item) for item in items_of(container, self))
        if type(container) is ConvolutionalCode:
            row = tuple(as_poly(container.field, e) for e in self.vector(container.field, value).entries)
            return len(row) == container.length and container.module.solve(row) is not None
        return as_set(container, self).member(value, self) is not None

    def relation(self, op: str, a: Value, b: Value) -> Value:
        match op:
            case "==":
                return self.equal(a, b)
            case "!=":
                return self.negation(self.equal(a, b))
            case "in":
                return self.contains(b, a)
            case "not in":
                return self.negation(self.contains(b, a))
        return self.scalar(op, a, b)

    def index(self, target: Value, indices: Sequence[Value]) -> Value:
        """`target[i, j]` is `target[i][j]`, except that a range or list of rows keeps `j` for the columns."""
        if len(indices) == 1 and type(indices[0]) is int:
            return self.item(target, indices[0])
        first, *rest = indices
        picked = self._pick(target, first)
        if not rest:
            return picked
        if type(picked) is not Matrix:
            return self.index(picked, rest)
        columns = self.index(self.transpose(picked), rest)
        return self.transpose(columns) if type(columns) is Matrix else columns

    def _pick(self, target: Value, index: Value) -> Value:
        if type(index) in (IntegerRange, tuple) and type(target) in (tuple, *_ARRAYS):
            parts = tuple(self.item(target, i) for i in items_of(index, self))
            if type(target) is Matrix:
                return Matrix(target.field, tuple(row.entries for row in parts), target.columns)
            return parts if type(target) is tuple else Vector(target.field, parts)
        return self.item(target, index)

    def item(self, target: Value, index: Value) -> Value:
        if type(index) is not int:
            raise InputError(f"an index must be an integer, not {kind_of(index)}")
        if type(target) is Poly:
            return Element(target.field, target.coefficient(index))
        if type(target) is not tuple and type(target) not in _ARRAYS:
            raise InputError(f"{kind_of(target)} cannot be indexed")
        items = target if type(target) is tuple else target.entries if type(target) is Vector else target.rows
        if not 0 <= index < len(items):
            raise InputError(f"the index {index} is outside 0..{len(items) - 1}")
        return Vector(target.field, items[index]) if type(target) is Matrix else items[index]
