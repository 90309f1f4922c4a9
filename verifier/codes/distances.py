"""The distances of a code, answered by the exact searches or by Z3."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from dataclasses import field as dataclass_field
from functools import lru_cache, partial

import numpy as np

from verifier.algebra.field import Array
from verifier.algebra.poly_matrix import Row, row_from_blocks
from verifier.codes.block import BlockCode
from verifier.codes.convolutional import ConvolutionalCode
from verifier.distance import weights
from verifier.distance.bounds import Bounds, Distance, Search
from verifier.distance.brouwer_zimmermann import BrouwerZimmermann
from verifier.distance.shapes import Encoder
from verifier.distance.smt.light_words import Z3Search
from verifier.distance.supports import SupportSearch
from verifier.distance.trellis import TrellisSearch
from verifier.errors import Inconsistent, InputError, TooLarge, Unsupported

Code = BlockCode | ConvolutionalCode
MAX_COLUMN = 10_000
_KEPT_DISTANCES = 256
REMEMBERED = 8


@dataclass(frozen=True)
class Question:
    """The minimum or free distance of a code; or, with `blocks`, its column distance at `blocks - 1`."""

    key: object
    blocks: int | None
    code: Code = dataclass_field(compare=False)

    @property
    def name(self) -> str:
        if isinstance(self.code, BlockCode):
            return "minimum distance"
        return "free distance" if self.blocks is None else f"column distance {self.blocks - 1}"

    @property
    def is_of_catastrophic_code(self) -> bool:
        """Column distances do not count: a factor invertible at D = 0 does not change how words begin."""
        return isinstance(self.code, ConvolutionalCode) and not self.blocks and self.code.is_catastrophic


class CodeDistance:
    """A distance that is computed only as far as it is compared. Its witness is checked on the code."""

    def __init__(self, question: Question, distance: Distance, solver: "DistanceSolver") -> None:
        self.question = question
        self.bounds = distance.bounds
        self.message: Row | None = None
        """The input that gives a convolutional code's witness word."""
        self.rests_on_word = False
        """Whether the last answer depended on the upper bound."""
        self._distance = distance
        self._solver = solver
        self._checked: Array | None = None

    def at_least(self, threshold: float) -> bool:
        answer = self._distance.at_least(threshold)
        self._record(rests_on_word=not answer)
        return answer

    def exact(self) -> float:
        value = self._distance.exact()
        self._record(rests_on_word=True)
        return value

    def equals(self, value: float) -> bool:
        return self.at_least(value) and not self.at_least(value + 1)

    def tighten(self, allowance: float) -> None:
        self._distance.tighten(allowance)
        self._check_word()

    def _record(self, rests_on_word: bool) -> None:
        self._solver.consulted.append(self)
        self.rests_on_word = rests_on_word
        if rests_on_word:
            self._check_word()

    def _check_word(self) -> None:
        word = self.bounds.word
        if word is not None and word is not self._checked:
            if np.count_nonzero(word) != self.bounds.upper or not word.any() or not self._is_codeword(word):
                raise Inconsistent(f"the search for the {self._distance.name} returned a wrong word")
            self._checked = word

    def _is_codeword(self, word: Array) -> bool:
        code, blocks = self.question.code, self.question.blocks
        if isinstance(code, BlockCode):
            return code.contains(word)
        if blocks is None:
            self.message = code.module.solve(row_from_blocks(code.field, word))
            return self.message is not None
        syndromes = Encoder(code.field, code.check_blocks.transpose(0, 2, 1)).encode(word)
        return bool(word[0].any()) and not syndromes[:blocks].any()


class DistanceSolver:
    """Answers by the exact searches, and remembers the progress made on recent codes."""

    def __init__(self) -> None:
        self.consulted: deque[CodeDistance] = deque(maxlen=REMEMBERED)
        """The last distances compared or computed."""
        self.first_asked: list[CodeDistance] = []
        self._distance = lru_cache(maxsize=_KEPT_DISTANCES)(self._new_distance)

    def distance(self, code: Code) -> CodeDistance:
        return self._distance(Question(code.key, None, code))

    def column_distance(self, code: ConvolutionalCode, j: int) -> CodeDistance:
        if j < 0:
            raise InputError(f"a column distance needs j >= 0, not {j}")
        if j > MAX_COLUMN:
            raise TooLarge(f"a column distance needs j <= {MAX_COLUMN:,}")
        if not code.is_delay_free:
            raise InputError("column distances are undefined here: G(0) does not have full rank")
        return self._distance(Question(code.key, j + 1, code))

    def weight_distribution(self, code: BlockCode) -> list[int]:
        return weights.weight_distribution(code.form)

    def _new_distance(self, question: Question) -> CodeDistance:
        bounds = Bounds(lower=1 if question.code.dimension else math.inf)
        if question.code.dimension and (word := self._known_word(question)) is not None:
            bounds.offer(word)
        searches = partial(self._searches, question)
        distance = CodeDistance(question, Distance(f"{question.name} of a {question.code}", bounds, searches), self)
        if len(self.first_asked) < REMEMBERED:
            self.first_asked.append(distance)
        return distance

    def _known_word(self, question: Question) -> Array | None:
        code = question.code
        return code.form.lightest_row() if isinstance(code, BlockCode) else code.encoder.lightest_row(question.blocks)

    def _searches(self, question: Question) -> Iterator[Search]:
        code = question.code
        if isinstance(code, BlockCode):
            yield BrouwerZimmermann(code.form)
            yield SupportSearch(code.field, code.form.dual.generator[None])
            return
        yield TrellisSearch(code.encoder, question.blocks)
        if not question.is_of_catastrophic_code:
            yield SupportSearch(code.field, code.check_blocks, question.blocks)


class Z3DistanceSolver(DistanceSolver):
    """Both bounds come from Z3."""

    def weight_distribution(self, code: BlockCode) -> list[int]:
        raise Unsupported("it does not count words, as `weight_distribution` needs")

    def _known_word(self, question: Question) -> None:
        return None

    def _searches(self, question: Question) -> Iterator[Search]:
        code = question.code
        encoder = Encoder(code.field, code.form.generator[None]) if isinstance(code, BlockCode) else code.encoder
        yield Z3Search(encoder, question.blocks, question.is_of_catastrophic_code)
