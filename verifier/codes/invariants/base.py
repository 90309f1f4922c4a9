"""What an invariant declares: what is minimised, what a witness is, and which searches and reasons apply."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import partial
from typing import ClassVar, Generic, NamedTuple, TypeVar

from verifier.algebra.poly_matrix import Row
from verifier.algebra.ring import Array
from verifier.codes.lattice import AnyCode
from verifier.distance.bounds import Bounds, DistanceSearch, Hunt, hamming_weight
from verifier.distance.lazy import LazyDistance

Code = TypeVar("Code", bound=AnyCode, covariant=True)


class Means(NamedTuple):
    """What a bound may come from."""

    theorems: bool = True
    by_z3: bool = False
    """Both bounds come from Z3, and from nothing else."""


class Matrices(NamedTuple):
    """A code as the report gives it. Matrices are indexed [time, row, position]."""

    generator: Array | None = None
    checks: Array | None = None
    polynomial: Array | None = None


class Origin(NamedTuple):
    """Why a word is in the code: it is `factors` times the `generator`, or it meets the `checks`, or both."""

    message: Row | None = None
    """The input to all the rows that the code was built from."""
    factors: Array | None = None
    generator: Array | None = None
    checks: Array | None = None
    polynomial: Array | None = None
    """It stands for the generator whose rows are its shifts."""


class Invariant(ABC, Generic[Code]):
    """The least `weight` of a word that it `accepts`. A word is an array [time, position]."""

    name: str
    blocks: int | None = None
    """The number of blocks to which words are cut, if they are."""
    weight: ClassVar = staticmethod(hamming_weight)

    def __init__(self, code: Code) -> None:
        self.code = code
        self._key = type(self), code.key, self.blocks
        self._hash = hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Invariant) and self._key == other._key

    def __hash__(self) -> int:
        return self._hash

    def __str__(self) -> str:
        return f"{self.name} of a {self.code}"

    @property
    def entries(self) -> int:
        """Roughly how much it takes to hold the code."""
        return self.code.length * min(self.code.dimension, self.code.length - self.code.dimension)

    @property
    def has_witness(self) -> bool:
        """If not, the invariant is infinite."""
        return self.code.dimension > 0

    def accepts(self, word: Array) -> bool:
        """Whether its weight bounds the invariant from above. Nothing that a search says is trusted for this."""
        fits = word.shape[1] == self.code.length and word.max() < self.code.ring.order
        return bool(fits and word.any() and self._contains(word))

    @abstractmethod
    def _contains(self, word: Array) -> bool: ...

    @abstractmethod
    def known_word(self) -> Array:
        """One that takes no search."""

    @abstractmethod
    def searches(self, means: Means) -> Iterable[DistanceSearch]:
        """Those that suit small codes come first: the rest are not set up if one of them is trivial."""

    def hunts(self) -> Iterable[Hunt]:
        return ()

    @abstractmethod
    def subject(self) -> Matrices:
        """The code that a lower bound is about, by one matrix or polynomial."""

    @abstractmethod
    def origin(self, word: Array) -> Origin:
        """Of an accepted word, from the matrices that the code was built from and not forms derived from them."""

    def unsearched(self) -> Bounds:
        return Bounds(lower=1 if self.has_witness else math.inf, weigh=self.weight)

    def begin(self, means: Means) -> LazyDistance:
        bounds = self.unsearched()
        if self.has_witness and not means.by_z3:
            bounds.offer(self.known_word())
        return LazyDistance(str(self), bounds, partial(self.searches, means), tuple if means.by_z3 else self.hunts)
