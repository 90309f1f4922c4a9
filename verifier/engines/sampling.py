"""The hypothesis engine: seeded random instances, with counterexamples shrunk."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from tempfile import TemporaryDirectory
from unittest import mock

import hypothesis
from hypothesis import strategies as st
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.errors import Flaky, Unsatisfiable
from hypothesis.internal.conjecture import providers
from hypothesis.internal.constants_ast import Constants

from verifier import budget
from verifier.claim.model import Bind, Regions, Steps
from verifier.codes.distances import DistanceSolver
from verifier.engines.batches import BatchScreen
from verifier.engines.domain import Domain, Undefined
from verifier.engines.evidence import variables
from verifier.engines.obligations import Existence, Obligation, obligations_of
from verifier.engines.outcome import Outcome, Tally, Verdict
from verifier.engines.recorder import Recorder
from verifier.engines.strategies import draw_member
from verifier.engines.walk import Walk
from verifier.errors import Inconsistent, OutOfBudget, TooLarge, Unsupported
from verifier.language.evaluator import Environment, Evaluator
from verifier.language.notation import Notation
from verifier.language.sets import ListedSet
from verifier.language.values import ValueSet

SAMPLES = 500
_LONGEST_LISTED = 512
"""Sets up to this size are intersected outright; larger ones by rejecting samples."""

# Every setting is given, since the defaults change when Hypothesis sees that it runs in CI.
_SETTINGS = hypothesis.settings(
    max_examples=SAMPLES,
    phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
    deadline=None,
    database=None,
    derandomize=False,
    print_blob=False,
    report_multiple_bugs=False,
    suppress_health_check=list(hypothesis.HealthCheck),
    verbosity=hypothesis.Verbosity.quiet,
    backend="hypothesis",
)


def decide(regions: Regions, outcome: Outcome, solver: DistanceSolver, seed: int) -> None:
    evaluator = Evaluator(solver)
    recorder = Recorder(regions, evaluator, outcome)
    sampler = _Sampler(regions, evaluator, recorder, seed)
    obligations = obligations_of(regions.sampled, evaluator, BatchScreen(evaluator))
    first = obligations[0]
    with _isolated():
        if isinstance(first, Existence) and not any(isinstance(step, Bind) for step in regions.sampled.given):
            sampler.seek_witness(first)
        else:
            sampler.test(obligations)
    recorder.record_distances()


@contextmanager
def _isolated() -> Iterator[None]:
    """Keep Hypothesis out of the working folder, and keep the samples a function of the seed alone.

    It would otherwise favour constants from the source of whichever modules happen to be imported.
    """
    with TemporaryDirectory() as home, mock.patch.object(providers, "_get_local_constants", Constants):
        set_hypothesis_home_dir(home)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)


class _Found(Exception):
    pass


class _Sampler:
    def __init__(self, regions: Regions, evaluator: Evaluator, recorder: Recorder, seed: int) -> None:
        self._statement = regions.sampled
        self._evaluator = evaluator
        self._recorder = recorder
        self._seed = seed
        self._tally = Tally()
        recorder.outcome.tallies.append(self._tally)
        self._intersections: dict[object, ValueSet] = {}
        self._instances: set[str] = set()
        self._rejected: dict[str, Fraction] = {}
        """The share of the region that each rejected draw stands for."""

    def test(self, obligations: list[Obligation]) -> None:
        """Sample until a line fails, shrink for that line alone, and start again with the others."""
        while obligations:
            failure = _Failure(obligations)
            stop = self._run(self._statement.given, failure.examine)
            if not failure.culprits:
                self._conclude(failure, stop)
                return
            if failure.undefined:
                self._recorder.undefined(failure.culprits, failure.undefined)
            else:
                self._recorder.refute(failure.culprits[0], failure.env)
            obligations = [obligation for obligation in obligations if obligation not in failure.culprits]

    def _conclude(self, failure: "_Failure", stop: OutOfBudget | None) -> None:
        recorder, obligations = self._recorder, failure.obligations
        if stop:
            recorder.undecided(obligations, stop)
        elif failure.unwitnessed:
            recorder.undecided(obligations, "no witness was found for a sample", failure.unwitnessed)
        elif self._instances:
            recorder.settle(obligations, Verdict.TESTED)
        elif sum(self._rejected.values()) == 1:
            recorder.settle(obligations, Verdict.VACUOUS, "nothing in the sampled region met the hypotheses")
        else:
            recorder.undecided(obligations, "no sample met the hypotheses")

    def seek_witness(self, existence: Existence) -> None:
        found: list[Environment | Undefined] = []

        def examine(sample: Environment | Undefined) -> None:
            try:
                if not isinstance(sample, Undefined) and not existence.is_witness(sample):
                    return
            except Undefined as undefined:
                sample = undefined
            found.append(sample)
            raise _Found

        stop = self._run(self._statement.given + self._statement.exists, examine)
        if not found:
            self._recorder.undecided([existence], stop or "no sample is a witness")
        elif isinstance(found[-1], Undefined):
            self._recorder.undefined([existence], found[-1])
        else:
            self._recorder.witness(found[-1])
            self._recorder.settle([existence], Verdict.PROVED)

    def _run(self, steps: Steps, examine: Callable[[Environment | Undefined], None]) -> OutOfBudget | None:
        """The last sample for which `examine` raised `_Found` is the smallest."""

        stops: list[OutOfBudget | Unsupported | Inconsistent] = []

        def examine_one(data: st.DataObject) -> None:
            budget.check()
            sample: Environment | Undefined
            try:
                sample = self._draw(steps, data)
            except Undefined as undefined:
                hypothesis.assume(not isinstance(undefined.cause, TooLarge) or not self._tally.unbounded)
                sample = undefined
            examine(sample)

        @hypothesis.seed(self._seed)
        @_SETTINGS
        @hypothesis.given(st.data())
        def check(data: st.DataObject) -> None:
            try:
                examine_one(data)
            except (OutOfBudget, Unsupported, Inconsistent) as stop:
                # Hypothesis would shrink any other exception, and calls a sample cut short flaky.
                stops.append(stop)
                raise KeyboardInterrupt from None

        try:
            with suppress(_Found, Unsatisfiable):
                check()
        except (KeyboardInterrupt, Flaky):
            if not stops:
                raise
        stopped = stops[0] if stops else None
        if isinstance(stopped, Exception):
            raise stopped
        return stopped

    def _intersection(self, domain: Domain) -> ValueSet:
        ops, sets = self._evaluator.ops, (domain.stated, domain.source, *domain.others)
        key = tuple((each.text, getattr(each, "field", None)) if each.text else each for each in sets)
        if key not in self._intersections:
            admitted = map(domain.admit, domain.source.members(ops))
            self._intersections[key] = ListedSet((value for value in admitted if value is not None), ops)
        return self._intersections[key]

    def _draw(self, steps: Steps, data: st.DataObject) -> Environment:
        ops = self._evaluator.ops
        walk = Walk(steps, self._evaluator)
        env = dict(self._statement.definitions)
        share = Fraction(1)
        index = walk.advance(0, env)
        while index is not None and index < len(steps):
            step = steps[index]
            assert isinstance(step, Bind)
            domain = Domain(step, self._evaluator, env)
            members = domain.source
            if members.size is None:
                self._tally.unbounded = step.name
            elif domain.others and members.size <= _LONGEST_LISTED:
                members = self._intersection(domain)
            if members.size == 0:
                index = None
                break
            share = share / members.size if members.size else Fraction(0)
            env[step.name] = drawn = draw_member(data, members, ops)
            admitted = domain.admit(drawn)
            if admitted is None:
                index = None
                break
            env[step.name] = admitted
            index = walk.advance(index + 1, env)
        identity = Notation({}).text(tuple(variables(steps, env).values()))
        if index is None:
            self._rejected[identity] = share
            hypothesis.reject()
        self._instances.add(identity)
        self._tally.instances = len(self._instances)
        return env


class _Failure:
    """The first way in which a sample fails. From then on only that way counts, so shrinking keeps to it."""

    def __init__(self, obligations: list[Obligation]) -> None:
        self.obligations = obligations
        self.culprits: list[Obligation] = []
        self.undefined: Undefined | None = None
        self.env: Environment = {}
        self.unwitnessed: Environment | None = None

    def examine(self, sample: Environment | Undefined) -> None:
        if isinstance(sample, Undefined):
            self._fail(self.culprits or self.obligations, sample.env, sample)
            return
        for obligation in self.culprits or self.obligations:
            try:
                holds = obligation.holds(sample)
            except Undefined as undefined:
                self._fail([obligation], sample, undefined)
                continue
            if holds is None:
                self.unwitnessed = self.unwitnessed or sample
            elif not holds:
                self._fail([obligation], sample, None)

    def _fail(self, culprits: list[Obligation], env: Environment, undefined: Undefined | None) -> None:
        if not self.culprits or (undefined is None) == (self.undefined is None):
            self.culprits, self.env, self.undefined = culprits, env, undefined
            raise _Found
