"""Block codes in systematic form, and bases of convolutional codes, whose rows are indexed by time and position."""

from functools import cached_property

import numpy as np

from verifier import budget
from verifier.replay.field import Array, Field, Quotient, afford


class BlockCode:
    """The words that are m on the `free` positions and m @ `redundancy` on the `rest`. That is small at any rate."""

    def __init__(self, field: Field, free: Array, rest: Array, redundancy: Array) -> None:
        self.field, self.free, self.rest, self.redundancy = field, free, rest, redundancy
        self.dimension, self.length = len(free), len(free) + len(rest)

    @cached_property
    def dual(self) -> "BlockCode":
        return BlockCode(self.field, self.rest, self.free, self.field.subtract(0, self.redundancy.T))

    def generator(self) -> Array:
        afford(0, 4 * self.dimension * self.length * self.field.dtype.itemsize)
        rows = np.zeros((self.dimension, self.length), self.field.dtype)
        rows[np.arange(self.dimension), self.free], rows[:, self.rest] = 1, self.redundancy
        return rows

    def syndromes(self, words: Array) -> Array:
        return np.array(self.field.subtract(words[:, self.rest], self.field.dot(words[:, self.free], self.redundancy)))

    def contains(self, words: Array) -> bool:
        return not self.syndromes(words).any()

    def projection(self, kept: list[int]) -> "BlockCode":
        """On the `kept` positions, in that order. Only the rows whose free position is lost need elimination."""
        renumbered = np.full(self.length, -1)
        renumbered[kept] = np.arange(len(kept))
        free, rest = renumbered[self.free], renumbered[self.rest]
        lost = span(self.field, self.redundancy[free < 0][:, rest >= 0])
        redundancy = np.vstack([lost.syndromes(self.redundancy[free >= 0][:, rest >= 0]), lost.redundancy])
        free, rest = free[free >= 0], rest[rest >= 0]
        return BlockCode(self.field, np.concatenate([free, rest[lost.free]]), rest[lost.rest], redundancy)


def span(field: Field, rows: Array) -> BlockCode:
    basis, pivots = field.echelon(rows)
    rest = np.delete(np.arange(rows.shape[1]), pivots)
    return BlockCode(field, pivots, rest, basis[:, rest])


def multiples(field: Field, polynomial: Array, length: int) -> BlockCode:
    """A basis is x^j less its remainder, for each j from the degree on."""
    degree = polynomial.nonzero()[0][-1]
    ring = Quotient(field, field.multiply(polynomial[: degree + 1], field.inverse[polynomial[degree]]))
    afford(0, 4 * length * degree * field.dtype.itemsize)
    remainders = [ring.one]
    while len(remainders) < length:
        remainders.append(ring.times_x(remainders[-1]))
    rest, free = np.split(np.arange(length), [degree])
    return BlockCode(field, free, rest, field.subtract(0, np.hstack(remainders).T[degree:, :length]))


def reduced(field: Field, rows: list[Array], length: int) -> list[Array]:
    """A basis over F[D] of least degrees: cancel last terms until no two rows end in the same position."""
    basis: dict[int, Array] = {}
    for given in rows:
        row = given.astype(field.dtype).flatten()
        while len(nonzero := row.nonzero()[0]):
            budget.check()
            row, position = row[: nonzero[-1] + 1], nonzero[-1] % length
            if basis.setdefault(position, row) is row:
                break
            shorter, row = sorted((basis[position], row), key=len)
            basis[position] = shorter
            factor = field.multiply(row[-1], field.inverse[shorter[-1]])
            row[-len(shorter) :] = field.subtract(row[-len(shorter) :], field.multiply(shorter, factor))
    return [np.append(row, np.zeros(length - 1 - end, row.dtype)).reshape(-1, length) for end, row in basis.items()]


def kernel(field: Field, rows: list[Array], length: int) -> list[Array]:
    """Reduce the pairs (v, D^delay times v's syndrome). The kernel has a basis of lower degree, so that comes out."""
    delay, width = 1 + sum(len(row) - 1 for row in rows), length + len(rows)
    afford(0, 16 * length * delay * width)
    pairs = np.zeros((length, 2 * delay, width), field.dtype)
    pairs[range(length), 0, range(length)] = 1
    for index, row in enumerate(rows):
        pairs[:, delay : delay + len(row), length + index] = row.T
    return [pair[:, :length] for pair in reduced(field, list(pairs), width) if len(pair) <= delay]
