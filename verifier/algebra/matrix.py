"""Linear algebra over a finite field, on NumPy arrays of element integers."""

from collections.abc import Sequence

import flint
import numpy as np

from verifier import budget
from verifier.algebra.field import Array, Field


def as_matrix(field: Field, rows: Sequence[Sequence[int]], columns: int) -> Array:
    return np.array(rows, dtype=field.dtype).reshape(len(rows), columns)


def echelon_form(field: Field, matrix: Array) -> tuple[Array, list[int]]:
    """The nonzero rows of the reduced row echelon form, and their pivot columns."""
    # Converting for FLINT costs a microsecond an entry, which only narrow or very large matrices repay.
    if field.degree == 1 and field.dtype is np.int64 and matrix.size and (matrix.shape[1] < 32 or len(matrix) > 150):
        solved, rank = flint.nmod_mat(matrix.tolist(), field.p).rref()
        entries = solved.entries()[: rank * matrix.shape[1]]
        reduced = np.fromiter(map(int, entries), np.int64).reshape(rank, matrix.shape[1])
        return reduced, (reduced != 0).argmax(axis=1).tolist()
    return _gauss_jordan(field, matrix.copy())


def _gauss_jordan(field: Field, matrix: Array) -> tuple[Array, list[int]]:
    pivots: list[int] = []
    for column in range(matrix.shape[1]):
        rank = len(pivots)
        candidates = matrix[rank:, column].nonzero()[0]
        if not len(candidates):
            continue
        budget.check()
        chosen = rank + candidates[0]
        pivot_row = field.mul_arrays(matrix[chosen], field.power(int(matrix[chosen, column]), -1))
        matrix[chosen] = matrix[rank]
        factors = field.neg_arrays(matrix[:, column, None])
        matrix = field.add_arrays(matrix, field.mul_arrays(factors, pivot_row))
        matrix[rank] = pivot_row
        pivots.append(column)
    return matrix[: len(pivots)], pivots


def complement(field: Field, systematic: Array, pivots: list[int]) -> tuple[Array, list[int]]:
    """A basis of the orthogonal space of a matrix that is the identity on `pivots`.

    It is the identity on the other columns, which are returned with it.
    """
    length = systematic.shape[1]
    others = sorted(set(range(length)) - set(pivots))
    basis: Array = np.zeros((len(others), length), dtype=field.dtype)
    basis[range(len(others)), others] = 1
    basis[:, pivots] = field.neg_arrays(systematic[:, others].T)
    return basis, others


def multiply(field: Field, left: Array, right: Array) -> Array:
    if field.degree == 1 and field.p**2 * max(1, len(right)) < 1 << 63:
        return np.asarray(left @ right % field.p)
    product: Array = np.zeros((len(left), right.shape[1]), dtype=field.dtype)
    for column, row in zip(left.T, right, strict=True):
        if column.any():
            product = field.add_arrays(product, field.mul_arrays(column[:, None], row))
    return product


def inverse(field: Field, matrix: Array) -> Array | None:
    """None unless the matrix is square and invertible."""
    size = len(matrix)
    if matrix.shape[1] != size:
        return None
    reduced, pivots = echelon_form(field, np.hstack([matrix, np.eye(size, dtype=field.dtype)]))
    return reduced[:, size:] if pivots == list(range(size)) else None


def solve(field: Field, matrix: Array, target: Array) -> Array | None:
    """Factors that combine the rows of `matrix` into the vector `target`, if there are any."""
    reduced, pivots = echelon_form(field, np.vstack([matrix, target]).T.copy())
    if len(matrix) in pivots:
        return None
    factors: Array = np.zeros(len(matrix), dtype=field.dtype)
    factors[pivots] = reduced[:, -1]
    return factors
