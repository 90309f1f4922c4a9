"""Vectors and matrices"""

from verifier.algebra.element import Element
from verifier.algebra.field import Array, Field
from verifier.algebra.matrix import as_matrix, echelon_form
from verifier.algebra.poly_matrix import Row, RowModule
from verifier.algebra.polynomial import Poly
from verifier.language.operators import Operators
from verifier.language.values import Matrix, Vector, as_poly, check_items, check_same_field, element_value
from verifier.language.vocabulary.registry import List, builtin


def element_array(M: Matrix) -> Array:
    return as_matrix(M.field, [[element_value(M.field, entry) for entry in row] for row in M.rows], M.columns)


def polynomial_rows(M: Matrix) -> list[Row]:
    return [tuple(as_poly(M.field, entry) for entry in row) for row in M.rows]


def has_polynomials(M: Matrix) -> bool:
    return any(type(entry) is Poly for row in M.rows[:1] for entry in row[:1])


@builtin("2 * vector(GF(5), [1, 3]) == [2, 1]", structural=True)
def vector(F: Field, entries: List | Vector, *, ops: Operators) -> Vector:
    """A vector of elements or polynomials. `v[i]` is an entry, and `v[a..b]` a part."""
    return ops.vector(F, entries)


@builtin("vector(GF(2), [1, 1]) * matrix(GF(2), [[1, 0], [1, 1]]) == [0, 1]", structural=True)
def matrix(F: Field, rows: List | Matrix, *, ops: Operators) -> Matrix:
    """A matrix of elements or polynomials. `M[i]` is a row, `M[i, j]` an entry, `M[a..b, c..d]` a block."""
    return ops.matrix(F, rows)


@builtin("identity(GF(3), 2) == [[1, 0], [0, 1]]")
def identity(F: Field, n: int, *, ops: Operators) -> Matrix:
    """The n by n identity matrix."""
    check_items(n * n)
    return ops.identity(F, max(0, n))


@builtin("transpose(matrix(GF(3), [[1, 2]])) == [[1], [2]]", structural=True)
def transpose(M: Matrix, *, ops: Operators) -> Matrix:
    """Rows and columns exchanged."""
    return ops.transpose(M)


@builtin("dot(vector(GF(5), [1, 2]), vector(GF(5), [3, 1])) == 0", structural=True)
def dot(u: Vector, v: Vector, *, ops: Operators) -> Element | Poly:
    """The sum of the products of corresponding entries."""
    check_same_field(u.field, v.field)
    return ops.dot(u.field, u.entries, v.entries)  # type: ignore[no-any-return]


@builtin("rank(matrix(GF(2), [[1, 1, 0], [0, 1, 1], [1, 0, 1]])) == 2")
def rank(M: Matrix) -> int:
    """The rank; of a polynomial matrix, over the rational functions."""
    if has_polynomials(M):
        return len(RowModule(M.field, polynomial_rows(M), M.columns).basis)
    return len(echelon_form(M.field, element_array(M))[1])
