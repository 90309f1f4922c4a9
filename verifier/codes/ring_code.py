"""Linear codes over the integers modulo a composite number."""

import math
from functools import cached_property
from itertools import product

import numpy as np

from verifier import budget
from verifier.algebra import howell
from verifier.algebra.field import Field, finite_field
from verifier.algebra.integers import Residues
from verifier.algebra.matrix import multiply
from verifier.algebra.ring import Array, Ring
from verifier.codes.block import BlockCode, check_length
from verifier.distance.weights import macwilliams
from verifier.errors import InputError

_TABLE_WORDS = 1 << 14


class RingCode:
    """Each word is one combination of the rows of `generator`, with the i-th factor below `radices[i]`."""

    def __init__(self, ring: Residues, rows: Array) -> None:
        check_length(rows.shape[1])
        self.ring = ring
        self.length: int = rows.shape[1]
        self.generator = self.echelon_basis = howell.howell_form(ring.order, rows)
        self.radices = [ring.order // lead for lead in howell.leads(self.generator)]
        self.size = math.prod(self.radices)

    @cached_property
    def dual(self) -> "RingCode":
        return RingCode(self.ring, howell.kernel(self.ring.order, self.generator))

    @cached_property
    def torsion_codes(self) -> list[BlockCode]:
        """For each prime p of m, the v over GF(p) for which (m/p)v is a word."""
        return [BlockCode.spanned_by(finite_field(p), self.dual.generator % p).dual for p in self.ring.primes]

    @property
    def key(self) -> object:
        return self

    @property
    def dimension(self) -> int:
        k = max(code.dimension for code in self.torsion_codes)
        if self.size != self.ring.order**k:
            raise InputError(f"this {self} is not free, so it has no dimension; `|C|` gives its size")
        return k

    def contains(self, words: Array) -> bool:
        return not multiply(self.ring, words, self.dual.generator.T).any()

    def weight_distribution(self) -> list[int]:
        """It lists the code or its dual, whichever is smaller."""
        m = self.ring.order
        if self.dual.size < self.size:
            return macwilliams(self.dual.weight_distribution(), m)
        table, rows = np.zeros((1, self.length), dtype=np.int64), len(self.radices)
        while rows and len(table) * self.radices[rows - 1] <= _TABLE_WORDS:
            rows -= 1
            multiples = np.arange(self.radices[rows])[:, None, None] * self.generator[rows]
            table = ((table + multiples) % m).reshape(-1, self.length)
        counts = np.zeros(self.length + 1, dtype=np.int64)
        for factors in product(*map(range, self.radices[:rows])):
            budget.check()
            word = multiply(self.ring, np.array([factors], dtype=np.int64), self.generator[:rows])
            counts += np.bincount((table != word).sum(axis=1), minlength=len(counts))
        return [int(count) for count in counts]

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, RingCode) and self.ring == other.ring and np.array_equal(self.generator, other.generator)
        )

    def __hash__(self) -> int:
        return hash(self.generator.tobytes())

    def __repr__(self) -> str:
        return f"code of length {self.length} with {self.size} words over {self.ring}"


LinearCode = BlockCode | RingCode


def linear_code(ring: Ring, rows: Array) -> LinearCode:
    if isinstance(ring, Field):
        return BlockCode.spanned_by(ring, rows)
    if isinstance(ring, Residues):
        return RingCode(ring, rows)
    raise InputError(f"a code must be over a field or `Zmod(m)`, not over {ring}")
