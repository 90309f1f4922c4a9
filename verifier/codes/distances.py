"""The distances of a code, answered by the exact searches or by Z3."""

from collections.abc import Sequence
from dataclasses import dataclass
from dataclasses import field as dataclass_field
from functools import lru_cache

import numpy as np

from verifier.algebra.field import Array
from verifier.algebra.poly_matrix import Row, row_from_blocks
from verifier.codes.block import BlockCode
from verifier.codes.convolutional import ConvolutionalCode
from verifier.distance import weights
from verifier.distance.bounds import Distance, Search
from verifier.distance.brouwer_zimmermann import BrouwerZimmermann
from verifier.distance.shapes import Encoder
from verifier.distance.smt.light_words import Z3Search
from verifier.distance.supports import SupportSearch
from verifier.distance.trellis import TrellisSearch
from verifier.errors import Inconsistent, InputError, TooLarge, Unsupported

Code = BlockCode | ConvolutionalCode
MAX_COLUMN = 10_000
_KEPT_DISTANCES = 256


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


class CodeDistance:
    """A distance that is computed only as far as it is compared. Its witness is checked on the code."""

    def __init__(self, question: Question, distance: Distance, solver: "DistanceSolver") -> None:
        self.question = question
        self.bounds = distance.bounds
        self.message: Row | None = None
        """The input that gives a convolutional code's witness word."""
        self._distance = distance
        self._solver = solver
        self._checked: Array | None = None

    def at_least(self, threshold: float) -> bool:
        answer = self._distance.at_least(threshold)
        self._record(needs_word=not answer)
        return answer

    def exact(self) -> float:
        value = self._distance.exact()
        self._record(needs_word=True)
        return value

    def tighten(self, allowance: float) -> None:
        self._distance.tighten(allowance)
        self._record(needs_word=True)

    def _record(self, needs_word: bool) -> None:
        self._solver.consulted.append(self)
        word = self.bounds.word
        if needs_word and word is not None and word is not self._checked:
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
        self.consulted: list[CodeDistance] = []
        """The distances compared or computed since the list was last cleared."""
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
        name = f"{question.name} of a {question.code}"
        searches, word = self._searches(question) if question.code.dimension else ([], None)
        return CodeDistance(question, Distance(name, searches, word), self)

    def _searches(self, question: Question) -> tuple[Sequence[Search], Array | None]:
        """The searches that apply, and a word to start from."""
        code, blocks = question.code, question.blocks
        if isinstance(code, BlockCode):
            by_checks = SupportSearch(code.field, code.form.dual.generator[None])
            return [BrouwerZimmermann(code.form), by_checks], code.form.lightest_row()
        searches: list[Search] = [TrellisSearch(code.encoder, blocks)]
        # A common factor that is invertible at D = 0 does not change how words begin.
        if blocks or not code.is_catastrophic:
            searches.append(SupportSearch(code.field, code.check_blocks, blocks))
        return searches, code.encoder.lightest_row(blocks)


class Z3DistanceSolver(DistanceSolver):
    def __init__(self) -> None:
        super().__init__()
        self.was_asked = False

    def weight_distribution(self, code: BlockCode) -> list[int]:
        raise Unsupported("it does not count words, as `weight_distribution` needs")

    def _new_distance(self, question: Question) -> CodeDistance:
        self.was_asked = True
        return super()._new_distance(question)

    def _searches(self, question: Question) -> tuple[Sequence[Search], Array | None]:
        code = question.code
        if isinstance(code, BlockCode):
            return [Z3Search(Encoder(code.field, code.form.generator[None]))], None
        return [Z3Search(code.encoder, question.blocks, code.is_catastrophic)], None
