"""Bounds from the structure of a block code. A rule may leave goals: bounds on other codes, with their reasons."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from verifier.replay.certificate import Reason, integer, integers, positions, require
from verifier.replay.codes import BlockCode, span
from verifier.replay.field import afford, extension

Goals = Iterator[tuple[BlockCode, Reason, int]]


def zeros(code: BlockCode, reason: Reason, bound: int) -> None:
    """Words meet the checks W X^i Y^t, for i < r and each offset t. As the X are distinct, weights exceed r (BCH).

    Hartmann-Tzeng: times Y - y, a word loses a symbol and the last offset, and is not zero if y repeats at most r
    times. Roos: on a support of size w the X^i and the Y^t give orthogonal spaces, of dimensions r and at least
    min(offsets, w - gaps). Those sum to at most w, and gaps < r, so r + offsets <= w.
    """
    ring = extension(code.field, integers(reason["root"], 0, code.field.order - 1))
    require(ring.x.any(), "the root is zero")
    first, step, stride = (integer(reason[key], 0) for key in ("first", "step", "stride"))
    run, offsets = integer(reason["run"], 1), [integer(each, 0) for each in reason["offsets"]]
    x, y = ring.powers(ring.x, code.length, step), ring.powers(ring.x, code.length, stride)
    require(offsets[0] == 0 and offsets == sorted(set(offsets)), "the offsets do not rise from 0")
    require(run + len(offsets) >= bound, "the zeros are too few")
    x_repeats, y_repeats = (max(Counter(map(tuple, each.T.tolist())).values()) for each in (x, y))
    require(x_repeats == 1, "the step does not tell the positions apart")
    require((gaps := offsets[-1] + 1 - len(offsets)) < run, "the offsets have too many gaps")
    require(offsets == [0] or y_repeats <= (1 if gaps else run), "the stride repeats a value too often")
    for offset in offsets:
        check = ring.powers(ring.x, code.length, first + stride * offset)
        for _ in range(run):
            require(code.dual.contains(check), "a word does not have one of the zeros")
            check = ring.multiply(check, x)


def grs(code: BlockCode, reason: Reason, bound: int) -> None:
    """Any r columns of the checks y x^i are a Vandermonde matrix with scaled columns, so they are independent."""
    ring = extension(code.field, integers(reason["root"], 0, code.field.order - 1))
    largest, run = code.field.order**ring.degree - 1, integer(reason["run"], 1, code.length)
    points = [None if each == "inf" else integer(int(each), 0, largest) for each in reason["points"].split()]
    x, y = ring.elements([point or 0 for point in points]), ring.elements(integers(reason["multipliers"], 1, largest))
    require(len(points) == y.shape[1] == code.length, "each position needs one point and one multiplier")
    require(len(set(points)) == len(points), "a point is repeated")
    require(bound <= run + 1, "the checks are too few")
    is_finite, check = np.array([point is not None for point in points]), y
    for power in range(run):
        require(code.dual.contains(np.where(is_finite, check, y * (power == run - 1))), "a word fails a check")
        check = ring.multiply(check, x)


def extended(code: BlockCode, reason: Reason, bound: int) -> Goals:
    """A word is zero at the position, and so in the shortened code; or it is one heavier than a punctured word."""
    position = integer(reason["position"], 0, code.length - 1)
    require(not code.contains(np.eye(1, code.length, position, code.field.dtype)), "the code has a word of weight 1")
    others = [each for each in range(code.length) if each != position]
    yield code.projection(others), reason["punctured"], bound - 1
    yield code.dual.projection(others).dual, reason["shortened"], bound


def direct_sum(code: BlockCode, reason: Reason, bound: int) -> Goals:
    """A nonzero word is nonzero on some part, and is heavy enough there alone."""
    parts = [positions(part, code.length) for part in reason["parts"]]
    require(len(set().union(*parts)) == code.length, "the parts do not cover the positions")
    for part, inner in zip(parts, reason["reasons"], strict=True):
        yield code.projection(part), inner, bound


def product(code: BlockCode, reason: Reason, bound: int) -> Goals:
    """A nonzero row meets at least x nonzero columns, and each of those weighs at least y."""
    height, x, y = (integer(reason[key], 1) for key in ("rows", "row_bound", "column_bound"))
    require(x * y >= bound, "the product of the two bounds is too small")
    words = code.generator().reshape(code.dimension, height, -1)
    yield span(code.field, np.concatenate(words)), reason["row_reason"], x
    yield span(code.field, np.concatenate(words.transpose(0, 2, 1))), reason["column_reason"], y


def u_u_plus_v(code: BlockCode, reason: Reason, bound: int) -> Goals:
    """Where the last nonzero c_i is nonzero, the s blocks are values of a polynomial of degree i: at most i vanish."""
    field, count = code.field, integer(reason["blocks"], 2, code.field.order)
    require(code.length % count == 0, "the blocks do not divide the length")
    afford(count**2 * (count + code.dimension * code.length // count))
    size, points = code.length // count, np.arange(count, dtype=field.dtype)
    blocks = code.generator().reshape(-1, count, size).transpose(1, 0, 2).copy()
    # Newton's divided differences: where the later c are zero, that of order i is c_i.
    for order in range(1, count):
        gaps = field.subtract(points[order:], points[:-order])[:, None, None]
        blocks[order:] = field.multiply(field.subtract(blocks[order:], blocks[order - 1 : -1]), field.inverse[gaps])
    basis, pivots = field.echelon(np.concatenate(blocks[::-1], axis=1))
    inners = [reason] * count if reason["reasons"] is None else reason["reasons"]
    for nonzero, inner in zip(range(count, 0, -1), inners, strict=True):
        layer = basis[pivots // size == nonzero - 1, (nonzero - 1) * size : nonzero * size]
        yield span(field, layer), inner, -(-bound // nonzero)


def divisible(code: BlockCode, reason: Reason, bound: int) -> Goals:
    """Modulo p, a weight is the sum of the symbols over GF(2), their squares over GF(3), their cubes over GF(4)."""
    field, modulus = code.field, integer(reason["modulus"], 2)
    residues = [integer(each, 0) for each in reason["residues"]]
    test = (field.order, modulus, *residues)
    require(test in ((2, 2, 0), (2, 4, 0), (2, 4, 0, 3), (3, 3, 0), (4, 2, 0)), "no test gives those residues")
    if test == (2, 2, 0):
        require(code.dual.contains(np.ones((1, code.length), field.dtype)), "a word has odd weight")
    else:
        rows = code.generator()  # Binary rows of weight 0 mod 4 that overlap evenly have sums of weight 0 mod 4.
        rows = np.column_stack([rows, field.total(rows)]) if 3 in residues else rows
        conjugates = field.multiply(rows, rows) if field.order == 4 else rows
        require(not (np.count_nonzero(rows, axis=1) % modulus).any(), "a row's weight has another residue")
        require(not field.dot(rows, conjugates.T).any(), "the rows are not orthogonal")
    yield code, reason["reason"], 1 + max(weight for weight in range(bound) if weight % modulus in residues)
