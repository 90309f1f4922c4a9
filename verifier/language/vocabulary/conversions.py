"""Between the values of the language and the arrays that the algebra works on."""

from collections.abc import Callable, Iterable

from verifier.algebra.element import Element
from verifier.algebra.field import Array, Field
from verifier.algebra.matrix import as_matrix
from verifier.algebra.poly_matrix import Row
from verifier.algebra.polynomial import Poly
from verifier.errors import InputError
from verifier.language.operators import Operators
from verifier.language.values import Matrix, Value, Vector, as_poly, element_value, kind_of


def element_array(M: Matrix) -> Array:
    return as_matrix(M.field, [[element_value(M.field, entry) for entry in row] for row in M.rows], M.columns)


def polynomial_rows(M: Matrix) -> list[Row]:
    return [tuple(as_poly(M.field, entry) for entry in row) for row in M.rows]


def has_polynomials(M: Matrix) -> bool:
    return any(type(entry) is Poly for row in M.rows[:1] for entry in row[:1])


def symbols(field: Field, entries: Value, ops: Operators) -> list[int]:
    return [element_value(field, entry) for entry in ops.vector(field, entries).entries]


def vector_of(field: Field, elements: Iterable[int]) -> Vector:
    return Vector(field, tuple(Element(field, a) for a in elements))


def matrix_of(field: Field, array: Array) -> Matrix:
    return Matrix(field, tuple(vector_of(field, row).entries for row in array.tolist()), array.shape[1])


def flattened(value: Value) -> list[Value]:
    """The entries of nested lists, vectors and matrices."""
    if type(value) not in (tuple, Vector, Matrix):
        return [value]
    items = value if type(value) is tuple else value.entries if type(value) is Vector else value.rows
    return [entry for item in items for entry in flattened(item)]


def map_elements(value: Value, target: Field, function: Callable[[Field, int], int]) -> Value:
    """The same shape over `target`, with `function` applied to every element and coefficient."""
    if type(value) is Element:
        return Element(target, function(value.field, value.value))
    if type(value) is Poly:
        return Poly.of(target, [function(value.field, c) for c in value.coefficients])
    if type(value) is tuple:
        return tuple(map_elements(item, target, function) for item in value)
    if type(value) is Vector:
        return Vector(target, map_elements(value.entries, target, function))
    if type(value) is Matrix:
        return Matrix(target, map_elements(value.rows, target, function), value.columns)
    if type(value) is int:
        return Element(target, value % target.p)
    raise InputError(f"expected values over a field, not {kind_of(value)}")
