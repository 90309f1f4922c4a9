"""Examining one unit of a search, in a worker."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from verifier import budget
from verifier.claim.bundle import Bundle
from verifier.claim.engines import HYPOTHESIS
from verifier.claim.loader import load_claim
from verifier.claim.model import Claim, Regions, Statement
from verifier.codes.distances import DistanceSolver
from verifier.engines.batches import BatchScreen, Screened
from verifier.engines.domain import Undefined
from verifier.engines.evidence import Witnessing, variable_names
from verifier.engines.lifted.lanes import members_at
from verifier.engines.lifted.reading import Reading
from verifier.engines.lifted.values import Truth
from verifier.engines.loops import BatchingEvaluator
from verifier.engines.obligations import line_holds
from verifier.engines.outcome import Verdict
from verifier.engines.stretch import Position
from verifier.engines.walk import Block, Candidate, Walk
from verifier.errors import Inconsistent, InputError, OutOfBudget, TooLarge, Unsupported
from verifier.language.evaluator import Environment
from verifier.language.operators import negation
from verifier.run.decision import Decision
from verifier.run.result import Progress
from verifier.search.positions import padded, stretches
from verifier.search.units import Find, Harvest, Unit, UnitProgress


@lru_cache(maxsize=4)
def _claim(bundle: Bundle) -> Claim:
    with TemporaryDirectory() as root:
        claim = load_claim(bundle.unpack(Path(root)))
    if len(claim.parts) != 1:
        kind = "a proof by cases" if claim.parts else "skipped"
        raise InputError(f"{bundle.folder}/{bundle.name}: this claim is {kind}, and cannot be searched")
    return claim


def harvest(unit: Unit, report: Callable[[Progress], None]) -> Harvest:
    result = Harvest(unit.start)
    try:
        claim = _claim(unit.bundle)
        statement, solver = claim.parts[0].regions.stated, DistanceSolver(claim.header.theorems)
        result.seeks_witness = bool(statement.exists)
        sweep = _UnitSweep(unit, statement, solver, result)

        def heartbeat() -> None:
            state = clock.elapsed, clock.activity, not clock.paused
            report(UnitProgress(*state, seeks_witness=result.seeks_witness, candidate=sweep.candidate))

        with budget.running(clock := budget.Budget(unit.timeout, heartbeat)):
            budget.report_now()
            if unit.seed is None:
                sweep.run()
            else:
                _sample(unit, unit.seed, statement, solver, result)
        result.seconds = clock.elapsed
    except (InputError, Inconsistent) as error:
        result.error = str(error)
    return result


def _sample(unit: Unit, seed: int, statement: Statement, solver: DistanceSolver, result: Harvest) -> None:
    if statement.exists:
        statement = replace(statement, given=(), exists=statement.given + statement.exists)
    decision = Decision(Regions(statement, statement, statement), has_scope=False)
    with budget.limit(unit.candidate_seconds):
        decision.run([HYPOTHESIS], solver, seed)
    result.reached, result.instances = unit.stop, decision.instances
    if witness := decision.outcomes[0].witness:
        result.finds = [Find(witness)]
    for step in decision.steps():
        if step.verdict is Verdict.ERROR:
            result.error = step.message
        elif step.verdict is Verdict.REFUTED and step.evidence and not result.finds:
            result.finds = [Find(step.evidence, step.text)]


class _Stop(Exception):
    """The unit ends just before the position `reached`."""


class _OnwardScreen(BatchScreen):
    """It never makes the walk begin a block again, which would repeat finds."""

    def screen(self, block: Block, start: int, count: int) -> Screened:
        try:
            # A suspect may turn out undecided, so none is certain to be a find.
            return replace(super().screen(block, start, count), is_exact=False)
        except (Unsupported, OutOfBudget) as reason:
            if start == block.places.start:
                raise Unsupported(reason) from None
            self.declined[block.steps[0]] = str(reason)
            return Screened(np.ones(count, dtype=bool), np.zeros(count, dtype=int), np.zeros(count, dtype=bool), False)


class _UnitSweep:
    """What a search does at each candidate of the walk."""

    sought = ""
    events = 0

    def __init__(self, unit: Unit, statement: Statement, solver: DistanceSolver, result: Harvest) -> None:
        self._unit = unit
        self._statement = statement
        self._result = result
        steps = statement.given + statement.exists
        self._names = variable_names(steps)
        self._start = self._padded(unit.start)
        self._evaluator = BatchingEvaluator(solver)
        self._screen = _OnwardScreen(self._evaluator, self._after_batch)
        screening = (self._screen, self) if unit.too_large is None else None
        self._walk = Walk(steps, self._evaluator, screening=screening, before_member=self._pause_if_due)
        self._last: Environment | None = None
        self.candidate: Position | None = None

    def run(self) -> None:
        result = self._result
        with suppress(_Stop):
            for stretch in stretches(self._unit.start, self._unit.stop):
                for candidate in self._walk.candidates(self._statement.definitions, stretch):
                    self._visit(candidate)
            result.reached = self._padded(self._unit.stop)
        result.instances = self._walk.tally.instances
        result.sizes = tuple(self._walk.sizes.get(name, 1) for name in self._names)
        result.last = self._last and self._describe(self._last)

    def _visit(self, candidate: Candidate) -> None:
        position = candidate.position
        env = candidate.env | candidate.fixed if candidate.fixed else candidate.env
        try:
            with budget.limit(self._unit.candidate_seconds):
                self._attempt(candidate)
        except (OutOfBudget, MemoryError, Unsupported, Undefined) as failure:
            if isinstance(failure, Undefined) and not isinstance(failure.cause, TooLarge):
                at = ", ".join(f"{name} = {text}" for name, text in self._describe(failure.env).items())
                self._result.error = f"{failure}" + f" at {at}" * bool(at)
                raise self._halt(position) from None
            if budget.remaining() <= 0:
                self._result.cut_short = self._describe(env)
                raise self._halt(position) from None
            # It is listed once: by the round and the unit in which it is new.
            if candidate.is_new and self._padded(position) >= self._start:
                self._result.undecided.append(self._describe(env))
        fork = candidate.fork
        if fork and fork.domain.source.size is None and fork.variable.name not in self._result.unbounded:
            self._result.unbounded.append(fork.variable.name)
        if len(position) > len(self._names):
            self._last = dict(env)
        if candidate.fixed:
            # Before the screen counts the instances up to its next suspect.
            self._pause_if_due((*position[:-1], position[-1] + 1))

    def _attempt(self, candidate: Candidate) -> None:
        """A watched unit names each candidate first, so that the one that kills the worker is known."""
        if self._unit.too_large is None:
            return self._judge(candidate)
        if candidate.position in self._unit.too_large:
            raise MemoryError
        try:
            self.candidate = candidate.position
            budget.report_now()
            return self._judge(candidate)
        finally:
            self.candidate = None
            budget.report_now()

    def _after_batch(self, block: Block, place: int) -> None:
        self._last = block.env | members_at(block.spaces, place - 1)
        if place in block.places:
            self._pause_if_due(block.position(place))

    def _pause_if_due(self, position: Position) -> None:
        has_found = self._result.finds and not self._unit.every
        if (has_found or budget.elapsed() > self._unit.slice_seconds) and self._padded(position) > self._start:
            raise self._halt(position)

    def _halt(self, position: Position) -> _Stop:
        self._result.reached = max(self._start, self._padded(position))
        return _Stop()

    def _padded(self, position: Position) -> Position:
        return padded(position, len(self._names))

    def _witnessing(self) -> Witnessing:
        return Witnessing(Regions(self._statement, self._statement, self._statement), self._evaluator.solver)

    def _describe(self, env: Environment) -> dict[str, str]:
        with budget.describing():
            return self._witnessing().position(env, self._evaluator).values

    def mark_suspects(self, reading: Reading, env: Environment) -> Truth:
        lines = (reading.evaluator.truth(line.node, env) for line in self._statement.then)
        holds: Truth = reading.evaluator.junction(True, lines)
        return holds if self._statement.exists else negation(holds)

    def _judge(self, candidate: Candidate) -> None:
        if not self._walk.enter(candidate):
            return
        env = candidate.env
        false = next((line for line in self._statement.then if not line_holds(line, self._evaluator, env)), None)
        if self._statement.exists and false is None:
            self._result.finds.append(Find(self._witnessing().witness(env)))
        elif not self._statement.exists and false is not None:
            self._result.finds.append(Find(self._witnessing().counterexample(env, false), false.text))
        self._walk.tally.instances += 1
