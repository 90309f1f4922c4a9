"""Codes in the form that the searches take."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from verifier.algebra.field import Array, Field
from verifier.algebra.matrix import complement, multiply


@dataclass(frozen=True, eq=False)
class Systematic:
    """A block code by a generator matrix that is the identity on the columns `pivots`."""

    field: Field
    generator: Array
    pivots: list[int]

    @cached_property
    def dual(self) -> "Systematic":
        return Systematic(self.field, *complement(self.field, self.generator, self.pivots))

    @cached_property
    def redundancy(self) -> Array:
        return np.delete(self.generator, self.pivots, axis=1)

    def encode(self, message: Array) -> Array:
        return multiply(self.field, message[None], self.generator)

    def lightest_row(self) -> Array:
        return np.asarray(self.generator[np.count_nonzero(self.generator, axis=1).argmin()][None])


@dataclass(frozen=True, eq=False)
class Encoder:
    """A convolutional code by a row-reduced basis: `blocks[t]` is the coefficient of D^t."""

    field: Field
    blocks: Array

    @cached_property
    def row_degrees(self) -> list[int]:
        return [int(np.flatnonzero(used)[-1]) for used in np.count_nonzero(self.blocks, axis=2).T]

    def encode(self, message: Array) -> Array:
        """The codeword of a message, both indexed [time, position]."""
        word: Array = np.zeros((len(message) + len(self.blocks) - 1, self.blocks.shape[2]), dtype=self.field.dtype)
        for delay, block in enumerate(self.blocks):
            window = slice(delay, delay + len(message))
            word[window] = self.field.add_arrays(word[window], multiply(self.field, message, block))
        return word

    def lightest_row(self, blocks: int | None = None) -> Array:
        """Of the rows cut to their first `blocks` blocks."""
        rows = self.blocks[:blocks]
        return np.asarray(rows[:, np.count_nonzero(rows, axis=(0, 2)).argmin()])
