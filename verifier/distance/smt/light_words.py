"""Light codewords through Z3: a model is a word, and unsat is a lower bound."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

import numpy as np

from verifier.algebra.ring import Array
from verifier.distance.bounds import Bounds
from verifier.distance.reasons import Exhaustion
from verifier.distance.shapes import Encoder
from verifier.distance.smt.circuit import MAX_TABLE, Circuit, Solver, Symbol, constant
from verifier.errors import Unsupported

_QUERY_COST = 1e12
"""More than any allowance: Z3 is asked only what a claim asks."""


class Unsatisfiable(Exhaustion):
    kind, method = "z3", "Z3"

    def clause(self) -> str:
        return "by Z3, which found no lighter word"


class Z3Search:
    """A block code is an encoder of memory 0. With `blocks`, words are cut to that many blocks."""

    def __init__(self, encoder: Encoder, blocks: int | None = None, catastrophic: bool = False) -> None:
        if encoder.field.order**2 > MAX_TABLE:
            raise Unsupported(f"{encoder.field} is too large to encode")
        self._encoder = encoder
        self._blocks = 1 if len(encoder.blocks) == 1 else blocks
        self._catastrophic = catastrophic

    def cost(self, goal: float) -> float:
        return _QUERY_COST

    def steps(self, bounds: Bounds) -> Iterator[float]:
        length = self._blocks or 1
        while True:
            goal = bounds.goal
            word = self._light_word(length, goal - 1)
            if word is not None:
                bounds.offer(word)
            elif self._blocks or not self._stays_light(length, goal - 1):
                bounds.exclude_below(goal, Unsatisfiable(int(goal) if goal < math.inf else None))
            else:
                length += 1 + length // 4
            yield _QUERY_COST

    def _light_word(self, length: int, weight: float) -> Array | None:
        """A word of at most this weight whose input has at most `length` blocks."""
        query = _Query(self._encoder, length)
        query.limit_weight(self._blocks or length + len(self._encoder.blocks) - 1, weight)
        solver = Solver(query.circuit)
        word = f"the first {self._blocks} block(s) of a word" if self._blocks else f"an input of {length} block(s)"
        if not solver.satisfiable(f"the weight can be from 1 to {weight} for {word}"):
            return None
        message = np.array([[solver.value(symbol) for symbol in block] for block in query.inputs])
        return self._encoder.encode(message)[: self._blocks]

    def _stays_light(self, length: int, weight: float) -> bool:
        """Whether a path can take `length` steps away from the zero state within this weight.

        If not, no longer input needs to be tried: a lightest word can be cut where its path returns
        to the zero state, and any loop can be cut out of it. Only a catastrophic encoder has loops
        of weight zero, so only there must the states differ.
        """
        query = _Query(self._encoder, length)
        query.limit_weight(length, weight)
        states = [query.state(time) for time in range(length)]
        for state in states:
            query.circuit.clause(-symbol[0] for symbol in state)
        if self._catastrophic:
            for first, second in combinations(states, 2):
                query.circuit.clause(map(query.differ, first, second))
        return Solver(query.circuit).satisfiable(f"a path of weight at most {weight} avoids state 0 for {length} steps")


class _Query:
    """An unknown input of `length` blocks. Its first block is nonzero and begins with a 1."""

    def __init__(self, encoder: Encoder, length: int) -> None:
        self._encoder = encoder
        self._q = q = encoder.field.order
        self.circuit = Circuit()
        self.inputs = [[self.circuit.symbol(q) for _ in encoder.row_degrees] for _ in range(length)]
        self._elements = np.arange(q)
        self._differences: dict[tuple[Symbol, Symbol], int] = {}
        first = self.inputs[0]
        self.circuit.clause(-symbol[0] for symbol in first)
        for i, symbol in enumerate(first):
            self.circuit.clause([symbol[0], symbol[1], *(-earlier[0] for earlier in first[:i])])

    def limit_weight(self, blocks: int, weight: float) -> None:
        n = self._encoder.blocks.shape[2]
        if weight < blocks * n:
            outputs = [self._sum(self._terms(time, j)) for time in range(blocks) for j in range(n)]
            self.circuit.at_most(int(weight), [-symbol[0] for symbol in outputs])

    def state(self, time: int) -> list[Symbol]:
        """The encoder's memory after the input block `time`."""
        return [
            self.inputs[time - age][row] if age <= time else constant(0, self._q)
            for row, degree in enumerate(self._encoder.row_degrees)
            for age in range(degree)
        ]

    def differ(self, a: Symbol, b: Symbol) -> int:
        if (a, b) not in self._differences:
            self._differences[a, b] = self.circuit.lookup(1 - np.eye(self._q, dtype=int), [a, b], 2)[1]
        return self._differences[a, b]

    def _terms(self, time: int, position: int) -> Iterator[tuple[int, Symbol]]:
        for delay, block in enumerate(self._encoder.blocks):
            if 0 <= time - delay < len(self.inputs):
                factors: Sequence[int] = block[:, position].tolist()
                yield from zip(factors, self.inputs[time - delay], strict=True)

    def _sum(self, terms: Iterable[tuple[int, Symbol]]) -> Symbol:
        field, elements = self._encoder.field, self._elements
        total = constant(0, self._q)
        for factor, symbol in terms:
            if factor:
                table = field.add_arrays(elements[:, None], field.mul_arrays(elements, factor))
                total = self.circuit.lookup(table, [total, symbol], self._q)
        return total
