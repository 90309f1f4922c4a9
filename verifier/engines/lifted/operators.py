"""The operators on varying values."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial, reduce
from itertools import zip_longest

import numpy as np

from verifier.algebra.element import Element
from verifier.algebra.field import Field
from verifier.algebra.polynomial import Poly
from verifier.engines.lifted.tables import SCALAR_TYPES, lookup_in, tabulate
from verifier.engines.lifted.values import (
    BOOLEANS,
    Backend,
    IndexFunction,
    Truth,
    Varying,
    VaryingPoly,
    is_lifted,
)
from verifier.errors import Unsupported
from verifier.language.operators import Operators
from verifier.language.sets import AllPolynomials, Polynomials
from verifier.language.values import Matrix, Value, ValueSet, Vector, check_same_field

_PLAIN = Operators()
_MAX_COEFFICIENTS = 1024
_LIFTED = (Varying, VaryingPoly)


def _field_function(op: str, field: Field) -> IndexFunction:
    if op == "==":
        return lambda a, b: (a == b).astype(np.int64)
    if op == "-":
        return lambda a, b: field.add_arrays(a, field.neg_arrays(b))
    return field.add_arrays if op == "+" else field.mul_arrays


class LiftedOperators(Operators):
    def __init__(self, backend: Backend) -> None:
        self._backend = backend
        self.guard: Truth = True
        """Where the expression being evaluated is reached. Elsewhere its value is arbitrary."""
        self.undefined: Truth = False
        """Where something that was reached had no value."""

    def _varying(self, function: IndexFunction, operands: Sequence[Varying], values: Value) -> Value:
        wire = self._backend.apply(function, operands, values.order if isinstance(values, Field) else len(values))
        constant = self._backend.constant_truth(wire) if values is BOOLEANS else None
        return Varying(wire, values) if constant is None else constant

    def tabulated(self, name: Hashable, function: Callable[..., Value], *operands: Value) -> Value:
        varying = [operand for operand in operands if type(operand) is Varying]
        if not varying:
            return function(*operands)
        table = tabulate(name, function, operands)
        if table.undefined is not None:
            self.fail_where(self._varying(lookup_in(table.undefined), varying, BOOLEANS))
        return self._varying(lookup_in(table.indices), varying, table.values)

    def fail_where(self, condition: Truth) -> None:
        self.undefined = self.either(self.undefined, self.both(self.guard, condition))

    def both(self, a: Truth, b: Truth) -> Truth:
        if isinstance(a, bool) or isinstance(b, bool):
            return False if a is False or b is False else b if a is True else a
        return self._varying(np.bitwise_and, [a, b], BOOLEANS)  # type: ignore[no-any-return]

    def either(self, a: Truth, b: Truth) -> Truth:
        if isinstance(a, bool) or isinstance(b, bool):
            return True if a is True or b is True else b if a is False else a
        return self._varying(np.bitwise_or, [a, b], BOOLEANS)  # type: ignore[no-any-return]

    def negation(self, statement: Value) -> Value:
        return not statement if type(statement) is bool else self._varying(lambda a: a ^ 1, [statement], BOOLEANS)

    def conjunction(self, statements: Iterable[Value]) -> Value:
        guard = self.guard
        result: Truth = True
        try:
            for statement in statements:
                result = self.both(result, statement)
                if result is False:
                    break
                self.guard = self.both(guard, result)
        finally:
            self.guard = guard
        return result

    def statement(self, value: Value) -> Value:
        if type(value) is Varying and value.values is BOOLEANS:
            return value
        return super().statement(value)

    def scalar(self, op: str, a: Value, b: Value) -> Value:
        if type(a) not in _LIFTED and type(b) not in _LIFTED:
            return _PLAIN.scalar(op, a, b)
        if self.is_polynomial(a) or self.is_polynomial(b):
            return self._on_varying_polynomials(op, a, b)
        if type(a) is type(b) and a.field and a.field == b.field and op in ("+", "-", "*", "=="):
            return self._varying(_field_function(op, a.field), [a, b], BOOLEANS if op == "==" else a.field)
        if type(a) is type(b) and b.field and op == "/":
            return self.scalar("*", a, self.scalar("^", b, -1))
        varying, other = (a, b) if type(a) is Varying else (b, a)
        if type(other) is Element and other.field == varying.field and op in ("+", "*"):
            if other.value == (op == "*"):
                return varying
            if not other:
                return other
        if type(other) is not Varying and type(other) not in SCALAR_TYPES:
            raise Unsupported("an operation needs the value of a variable")
        return self.tabulated(op, partial(_PLAIN.scalar, op), a, b)

    def is_polynomial(self, value: Value) -> bool:
        return type(value) in (Poly, VaryingPoly)

    def polynomial(self, field: Field, coefficients: Sequence[Value]) -> Value:
        if not any(type(c) in _LIFTED for c in coefficients):
            return _PLAIN.polynomial(field, coefficients)
        if len(coefficients) > _MAX_COEFFICIENTS or any(map(self.is_polynomial, coefficients)):
            raise Unsupported("a polynomial with varying coefficients is too long")
        return VaryingPoly(field, tuple(self.scalar("+", Element(field, 0), c) for c in coefficients))

    def coefficients(self, field: Field, value: Value) -> Sequence[Value]:
        if not self.is_polynomial(value):
            return [self.scalar("+", Element(field, 0), value)]
        check_same_field(field, value.field)
        if type(value) is VaryingPoly:
            return value.coefficients
        if value.degree >= _MAX_COEFFICIENTS:
            raise Unsupported("a polynomial with varying coefficients is too long")
        return [Element(field, c) for c in value.coefficients]

    def _on_varying_polynomials(self, op: str, a: Value, b: Value) -> Value:
        field = a.field if self.is_polynomial(a) else b.field
        zero = Element(field, 0)
        if op == "^":
            if type(b) is not int or not 0 <= b <= _MAX_COEFFICIENTS:
                raise Unsupported("an operation needs the value of a variable")
            return reduce(partial(self.scalar, "*"), [a] * b, Poly.of(field, [1]))
        f, g = self.coefficients(field, a), self.coefficients(field, b)
        if op in ("+", "-", "=="):
            results = (self.scalar(op, x, y) for x, y in zip_longest(f, g, fillvalue=zero))
            return self.conjunction(results) if op == "==" else self.polynomial(field, list(results))
        if op == "*":
            product: list[Value] = [zero] * (len(f) + len(g) - 1)
            for i, x in enumerate(f):
                for j, y in enumerate(g):
                    product[i + j] = self.scalar("+", product[i + j], self.scalar("*", x, y))
            return self.polynomial(field, product)
        if op in ("/", "//", "%") and (len(g) == 1 or (g and type(g[-1]) is Element and g[-1])):
            quotient, remainder = self._divide(field, f, g)
            if op == "/":
                self.fail_where(self.negation(self.equal(remainder, zero)))
            return remainder if op == "%" else quotient
        raise Unsupported("an operation needs the degree of a polynomial variable")

    def _divide(self, field: Field, f: Sequence[Value], g: Sequence[Value]) -> tuple[Value, Value]:
        inverse = self.scalar("^", g[-1], -1)
        rest, quotient = list(f), []
        while len(rest) >= len(g):
            quotient.append(self.scalar("*", rest.pop(), inverse))
            for i, y in enumerate(g[:-1], len(rest) + 1 - len(g)):
                rest[i] = self.scalar("-", rest[i], self.scalar("*", quotient[-1], y))
        return self.polynomial(field, quotient[::-1]), self.polynomial(field, rest)

    def substitute(self, f: Value, point: Value) -> Value:
        if not self.is_polynomial(f) or not is_lifted((f, point)):
            return super().substitute(f, point)
        result = self.scalar("*", Element(f.field, 0), point)
        for coefficient in reversed(self.coefficients(f.field, f)):
            result = self.scalar("+", self.scalar("*", result, point), coefficient)
        return result

    def entry(self, field: Field, value: Value) -> Value:
        if type(value) in _LIFTED and value.field:
            check_same_field(field, value.field)
            return value
        return self.tabulated("entry", _PLAIN.entry, field, value)

    def item(self, target: Value, index: Value) -> Value:
        if type(index) is Varying and not is_lifted(target):
            return self.tabulated("item", _PLAIN.item, target, index)
        if type(target) is VaryingPoly and type(index) is int:
            return target.coefficients[index] if 0 <= index < len(target.coefficients) else Element(target.field, 0)
        return super().item(target, index)

    def contains(self, container: Value, value: Value) -> Value:
        if type(value) is Varying and isinstance(container, ValueSet | Field):
            return self.tabulated("in", _PLAIN.contains, container, value)
        if type(value) is VaryingPoly and isinstance(container, AllPolynomials | Polynomials):
            coefficients = self.coefficients(container.field, value)
            beyond = coefficients[container.symbols :] if isinstance(container, Polynomials) else ()
            return self.conjunction(self.equal(coefficient, 0) for coefficient in beyond)
        return super().contains(container, value)

    def select(self, condition: Truth, a: Value, b: Value) -> Value:
        if isinstance(condition, bool):
            return a if condition else b
        pick = partial(self.select, condition)
        if type(a) is type(b) is tuple and len(a) == len(b):
            return tuple(map(pick, a, b))
        if type(a) is type(b) is Vector and a.field == b.field:
            return Vector(a.field, pick(a.entries, b.entries))
        if type(a) is type(b) is Matrix and a.field == b.field and a.columns == b.columns:
            return Matrix(a.field, pick(a.rows, b.rows), a.columns)
        if self.is_polynomial(a) and self.is_polynomial(b) and a.field == b.field:
            f, g = self.coefficients(a.field, a), self.coefficients(a.field, b)
            return self.polynomial(a.field, [pick(*pair) for pair in zip_longest(f, g, fillvalue=Element(a.field, 0))])
        if not all(type(side) is Varying or type(side) in SCALAR_TYPES for side in (a, b)):
            raise Unsupported("the two branches of an `if` have different shapes")
        return self.tabulated("if", lambda c, x, y: x if c else y, condition, a, b)
