"""Codes and their distances"""

from verifier import remarks
from verifier.algebra.field import Field
from verifier.algebra.integers import ZZ
from verifier.algebra.poly_matrix import determinant
from verifier.algebra.polynomial import Poly
from verifier.algebra.ring import FiniteRing, Ring
from verifier.codes.block import BlockCode
from verifier.codes.convolutional import ConvolutionalCode
from verifier.codes.distances import CodeDistance, DistanceSolver
from verifier.codes.lattice import AnyCode
from verifier.codes.ring_code import LinearCode, RingCode, linear_code
from verifier.errors import InputError
from verifier.language.kinds.arrays import Matrix, Vector, array_of, as_matrix
from verifier.language.kinds.lists import List
from verifier.language.vocabulary.conversions import polynomial_rows
from verifier.language.vocabulary.registry import builtin

Rows = List | Matrix | Vector | str
_REPETITION = "block_code(GF(2), [[1, 1, 1]])"
_SEVEN_FIVE = 'conv_code(GF(2), [octal([7, 5], "msb_first")])'


def _matrix(F: Ring, rows: Rows) -> Matrix:
    """A vector, or a list of entries, is a single row."""
    is_row = isinstance(rows, Vector | str) or (
        isinstance(rows, tuple) and rows and type(rows[0]) not in (tuple, Vector, str)
    )
    matrix = as_matrix(F, (rows,) if is_row else rows)
    if not matrix.columns:
        raise InputError("a code needs a row with at least one entry, to fix its length")
    return matrix


@builtin("dimension(block_code(GF(2), [[1, 1, 0], [0, 1, 1], [1, 0, 1]])) == 2")
def block_code(F: FiniteRing, G: Rows) -> LinearCode:
    """The row space of G; the rows may be dependent. A block code is also the set of its words."""
    return linear_code(F, array_of(_matrix(F, G)))


@builtin("[1, 1, 0] in block_code_from_checks(GF(2), [[1, 1, 1]])")
def block_code_from_checks(F: FiniteRing, H: Rows) -> LinearCode:
    """The vectors orthogonal to every row of H."""
    return block_code(F, H).dual


@builtin("degree(conv_code(GF(2), [[1, 1 + var(GF(2))]])) == 1")
def conv_code(F: Field, G: Rows) -> ConvolutionalCode:
    """The F[D]-module that the rows of G generate: polynomial inputs, whether G is catastrophic or not."""
    generator = _matrix(F, G)
    return ConvolutionalCode(F, polynomial_rows(generator), generator.columns)


@builtin("[var(GF(2)), 1] in conv_code_from_checks(GF(2), [[1, var(GF(2))]])")
def conv_code_from_checks(F: Field, H: Rows) -> ConvolutionalCode:
    """The polynomial vectors v with H(D) v(D)^T = 0."""
    return conv_code(F, H).dual


@builtin(f"length({_REPETITION}) == 3")
def length(C: AnyCode) -> int:
    """n: the symbols in a word, or in one block of a convolutional code."""
    return C.length


@builtin(f"dimension({_REPETITION}) == 1")
def dimension(C: AnyCode) -> int:
    """k: the dimension, or the rank of a convolutional code. Over `Zmod(m)`, only a free code has one."""
    return C.dimension


@builtin(f"degree({_SEVEN_FIVE}) == 2")
def degree(C: ConvolutionalCode) -> int:
    """δ: the largest degree of a full-size minor of a basis."""
    return C.degree


@builtin(f"dimension(dual({_REPETITION})) == 2")
def dual(C: AnyCode) -> AnyCode:
    """The vectors orthogonal to the code. For a convolutional code, v(D) w(D)^T = 0, with no time reversal."""
    return C.dual


@builtin(f"min_distance({_REPETITION}) == 3")
def min_distance(C: LinearCode, *, solver: DistanceSolver) -> CodeDistance:
    """The least weight of a nonzero word; `inf` for the zero code."""
    return solver.distance(C)


@builtin(f"parameters({_REPETITION}) == [3, 1, 3]")
def parameters(C: AnyCode, *, solver: DistanceSolver) -> List:
    """`[n, k, d]`; for a convolutional code, `[n, k, δ]`."""
    return (
        C.length,
        C.dimension,
        C.degree if isinstance(C, ConvolutionalCode) else min_distance(C, solver=solver).exact(),
    )


@builtin(f"weight_distribution({_REPETITION}) == [1, 0, 0, 1]")
def weight_distribution(C: LinearCode, *, solver: DistanceSolver) -> List:
    """The numbers of words of weight 0 to n."""
    return tuple(solver.weight_distribution(C))


@builtin(f"weight_enumerator({_REPETITION}) == 1 + var(ZZ)^3")
def weight_enumerator(C: LinearCode, *, solver: DistanceSolver) -> Poly:
    """The sum of A_i z^i, where A_i words have weight i and z is `var(ZZ)`."""
    return Poly.of(ZZ, solver.weight_distribution(C))


@builtin(f"free_distance({_SEVEN_FIVE}) == 5")
def free_distance(C: ConvolutionalCode, *, solver: DistanceSolver) -> CodeDistance:
    """The least weight of a nonzero word; `inf` for the zero code."""
    return solver.distance(C)


@builtin(f"column_distance({_SEVEN_FIVE}, 1) == 3")
def column_distance(C: ConvolutionalCode, j: int, *, solver: DistanceSolver) -> CodeDistance:
    """The least weight of blocks 0 to j of a word whose block 0 is nonzero. G(0) must have full rank."""
    return solver.column_distance(C, j)


@builtin(f"is_mds({_REPETITION})")
def is_mds(C: AnyCode, *, solver: DistanceSolver) -> bool:
    """Whether d = n - k + 1, where there are q^k words.

    For a convolutional code, whether the free distance is (n - k)(⌊δ/k⌋ + 1) + δ + 1.
    """
    if isinstance(C, RingCode):
        distance = min_distance(C, solver=solver).exact()
        return distance <= C.length and C.size == C.ring.order ** (C.length - distance + 1)
    bound = C.length - C.dimension + 1 if isinstance(C, BlockCode) else C.singleton_bound
    return solver.distance(C).equals(bound)


@builtin(f"not is_catastrophic({_SEVEN_FIVE})")
def is_catastrophic(C: ConvolutionalCode) -> bool:
    """Whether G is not left prime: its full-size minors have a common factor, which may be D."""
    if C.is_catastrophic and remarks.is_wanted("delay") and _has_only_a_delay(C):
        remarks.make(
            "delay",
            f"a {C} here counts as catastrophic only for a common factor that is a power of D: "
            "a delay, which many authors allow",
        )
    return C.is_catastrophic


def _has_only_a_delay(C: ConvolutionalCode) -> bool:
    """The common factor is the determinant that takes a basic encoder to a basis of C."""
    if C.is_delay_free:
        return False
    rows = [C.dual.dual.module.solve(row) or () for row in C.module.basis]
    return determinant(C.field, rows).weight == 1


def _proper_parameters(C: ConvolutionalCode) -> tuple[int, int]:
    if not 0 < C.dimension < C.length:
        raise InputError(f"this property needs 0 < k < n, but the code is a {C}")
    return C.dimension, C.length - C.dimension


@builtin("is_strongly_mds(conv_code(GF(3), [[1 + var(GF(3)), 1 - var(GF(3))]]))")
def is_strongly_mds(C: ConvolutionalCode, *, solver: DistanceSolver) -> bool:
    """Whether the column distance at M = ⌊δ/k⌋ + ⌈δ/(n - k)⌉ meets the generalised Singleton bound."""
    k, r = _proper_parameters(C)
    return solver.column_distance(C, C.degree // k - (-C.degree // r)).equals(C.singleton_bound)


@builtin("is_mdp(conv_code(GF(3), [[1 + var(GF(3)), 1 - var(GF(3))]]))")
def is_mdp(C: ConvolutionalCode, *, solver: DistanceSolver) -> bool:
    """Whether the column distance at L = ⌊δ/k⌋ + ⌊δ/(n - k)⌋ is (n - k)(L + 1) + 1."""
    k, r = _proper_parameters(C)
    L = C.degree // k + C.degree // r
    return solver.column_distance(C, L).equals(r * (L + 1) + 1)
