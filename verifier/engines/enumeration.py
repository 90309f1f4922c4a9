"""The enumerate engine: every instance, with field variables in NumPy batches."""

from collections.abc import Iterator, Sequence

import numpy as np

from verifier import budget
from verifier.algebra.field import Array
from verifier.claim.model import Regions
from verifier.codes.distances import DistanceSolver
from verifier.engines.exhaustive import exhaust
from verifier.engines.lifted.reading import Reading
from verifier.engines.lifted.values import IndexFunction, Truth, Varying
from verifier.engines.outcome import Outcome
from verifier.engines.walk import Block, Screen
from verifier.errors import Unsupported
from verifier.language.evaluator import Environment, Evaluator

_BATCH = 1 << 14
"""Assignments at a time: small enough for the intermediate arrays to stay in the cache."""
_MAX_ORDER = 1 << 20


def decide(regions: Regions, outcome: Outcome, solver: DistanceSolver, seed: int) -> None:
    evaluator = Evaluator(solver)
    exhaust(regions, outcome, evaluator, (BatchScreen(evaluator), BatchScreen(evaluator)))


class _Lanes:
    """A wire is an array with one index per assignment."""

    def apply(self, function: IndexFunction, operands: Sequence[Varying], size: int) -> Array:
        budget.check()
        return function(*(operand.wire for operand in operands))

    def constant_truth(self, wire: Array) -> bool | None:
        true = np.count_nonzero(wire)
        return None if 0 < true < len(wire) else bool(true)


class BatchScreen(Screen):
    smallest_block = 32

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__()
        self._evaluator = evaluator

    def suspects(self, block: Block) -> Iterator[Environment]:
        if any(space.field.order > _MAX_ORDER for space in block.spaces.values()):
            raise Unsupported("the field is too large for batches")
        start = 0
        while start < block.size:
            count = min(_BATCH, block.size - start)
            cleared = self._clear(block, start, count)
            start += cleared
            if cleared < count:
                yield self._assignment(block, start)
                start += 1

    def _clear(self, block: Block, start: int, count: int) -> int:
        """How many assignments from `start` on come before the first suspect."""
        instances = np.zeros(count, dtype=np.int64)

        def lanes(truth: Truth) -> Array:
            return np.broadcast_to(truth if isinstance(truth, bool) else truth.wire, count)

        reading = Reading(self._evaluator, _Lanes(), lambda met: np.add(instances, lanes(met), out=instances))
        block.read(reading, self._batch(block, reading, start, count))
        cleared = count if reading.suspect is False else int(lanes(reading.suspect).argmax())
        block.tally.instances += int(instances[:cleared].sum())
        block.tally.narrowed |= bool(lanes(reading.narrowed)[:cleared].any())
        return cleared

    def _batch(self, block: Block, reading: Reading, start: int, count: int) -> Environment:
        """The digits of start + i, by long addition, since `start` need not fit a machine word."""
        lifted = {}
        carry = np.arange(count)
        for name, space in reversed(block.spaces.items()):
            alphabet = np.asarray(space.alphabet)
            symbols = []
            for _ in range(space.symbols):
                start, digit = divmod(start, space.radix)
                total = carry + digit
                carry = total // space.radix
                symbols.append(Varying(alphabet[total - carry * space.radix], space.field))
            lifted[name] = space.assemble(symbols[::-1], reading.ops)
        return lifted

    def _assignment(self, block: Block, index: int) -> Environment:
        values = {}
        for name, space in reversed(block.spaces.items()):
            index, own = divmod(index, space.size)
            values[name] = space.at(own, self._evaluator.ops)
        return values
