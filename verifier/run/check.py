"""Checking one claim file in this process."""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from verifier import budget
from verifier.claim.files import ENGINE_NAMES, claim_id, display_name
from verifier.claim.loader import load_claim
from verifier.claim.model import Claim, Header, Regions
from verifier.codes.distances import DistanceSolver
from verifier.engines.domain import Undefined
from verifier.engines.outcome import LineOutcome, Outcome, ValueTable, Verdict
from verifier.engines.shown import fill_table
from verifier.errors import Inconsistent, InputError, OutOfBudget, Unsupported
from verifier.run.result import ClaimResult, Options, Progress
from verifier.run.verdict import combine_line, engines_that_decided, worst

# In running order. Z3 is last, since it is the one that may overrun its share of the time.
_ENGINE_MODULES = {"enumerate": "enumeration", "hypothesis": "sampling", "z3": "satisfiability"}
_SHARE_BEFORE_OTHERS = 0.8
_OUT_OF_TIME = "the time limit was reached"


def check_file(path: Path, options: Options, report: Callable[[Progress], None] = lambda _: None) -> ClaimResult:
    try:
        claim = load_claim(path)
    except InputError as error:
        return ClaimResult(claim_id(path), Verdict.ERROR, str(error))
    return _Check(path, claim, options, report).run()


def chosen_engines(header: Header, options: Options) -> list[str]:
    """By default the scope is enumerated and the sample is sampled; with neither, all is enumerated."""
    default = ["enumerate"] * bool(header.scope or not header.sample) + ["hypothesis"] * bool(header.sample)
    chosen = [options.engine] if options.engine else header.engines or default
    return [name for name in _ENGINE_MODULES if name in chosen or options.cross_check]


class _Check:
    def __init__(self, path: Path, claim: Claim, options: Options, report: Callable[[Progress], None]) -> None:
        self._path = path
        self._claim = claim
        self._options = options
        self._report = report
        self._outcomes: list[Outcome] = []
        self._solver = DistanceSolver()
        self._table: ValueTable | None = None
        self._budget = budget.Budget(options.timeout, self._heartbeat)

    def run(self) -> ClaimResult:
        regions = self._claim.regions
        engines = chosen_engines(self._claim.header, self._options)
        with budget.running(self._budget):
            for name in engines if regions else ():
                with budget.share(1 if name == engines[-1] else _SHARE_BEFORE_OTHERS):
                    self._run_engine(name, regions)
            if regions and self._claim.shown and self._result().verdict is not Verdict.ERROR:
                self._table = ValueTable([column.name for column in self._claim.shown])
                try:
                    fill_table(self._table, regions.scoped, self._claim.shown, self._solver)
                except (Undefined, Inconsistent) as error:
                    return replace(self._result(), verdict=Verdict.ERROR, message=str(error), steps=[])
        return self._result()

    def _run_engine(self, name: str, regions: Regions | None) -> None:
        assert regions
        outcome = Outcome(name, [LineOutcome() for _ in regions.stated.then])
        self._outcomes.append(outcome)
        self._budget.activity = ""
        with budget.unmetered(f"loading the {name} engine"):
            engine = import_module(f"verifier.engines.{_ENGINE_MODULES[name]}")
        try:
            engine.decide(regions, outcome, self._solver, self._options.seed)
        except Unsupported as reason:
            _fill(outcome, Verdict.UNDECIDED, f"the {name} engine cannot handle this claim: {reason}")
        except OutOfBudget as stop:
            _fill(outcome, Verdict.UNDECIDED, str(stop))
        except MemoryError:
            _fill(outcome, Verdict.UNDECIDED, "the memory ran out")
        except RecursionError:
            _fill(outcome, Verdict.ERROR, f"{display_name(self._path)}: its definitions are nested too deeply")
        except Inconsistent as error:
            message = f"{display_name(self._path)}: an internal check failed in the {name} engine: {error}"
            outcome.lines = [LineOutcome(Verdict.ERROR, message)] * len(outcome.lines)

    def _heartbeat(self) -> None:
        clock = self._budget
        self._report(Progress(self._result(), clock.activity, not clock.paused))

    def _result(self) -> ClaimResult:
        header, regions = self._claim.header, self._claim.regions
        result = ClaimResult(
            claim_id(self._path),
            Verdict.SKIPPED,
            header.skip,
            title=header.title,
            source=header.source,
            note=header.note,
            corrected_by=header.corrected_by,
            expect=header.expect,
            scope=header.scope,
            sample=header.sample,
            table=self._table,
        )
        if regions:
            self._add_outcomes(result, regions)
        return result

    def _add_outcomes(self, result: ClaimResult, regions: Regions) -> None:
        activity = self._budget.activity
        unfinished = LineOutcome(message=f"{_OUT_OF_TIME} with {activity}" if activity else _OUT_OF_TIME)
        for index, line in enumerate(regions.stated.then):
            opinions = {each.engine: each.lines[index] for each in self._outcomes}
            opinions = {name: unfinished if _is_blank(each) else each for name, each in opinions.items()}
            step = combine_line(line.text, opinions, bool(result.scope))
            if step.verdict is Verdict.ERROR and not step.message.startswith(self._path.parent.name + "/"):
                step.message = f"{line.location}: {step.message}"
            result.steps.append(step)
            for name, opinion in opinions.items():
                if opinion.verdict is Verdict.UNDECIDED and opinion.message != step.message:
                    result.remarks.append(f"{name} did not decide: {opinion.message}")
        result.verdict = worst([step.verdict for step in result.steps])
        result.message = next(step.message for step in result.steps if step.verdict is result.verdict)
        result.seconds = self._budget.elapsed
        deciding = engines_that_decided(self._outcomes)
        result.engines = sorted((each.engine for each in deciding), key=ENGINE_NAMES.index)
        exhaustive = [each for each in self._outcomes if each.engine != "hypothesis"]
        result.instances = max(each.instances for each in exhaustive or self._outcomes)
        for outcome in self._outcomes:
            result.witness = result.witness or outcome.witness
            result.remarks += outcome.remarks
            if outcome.engine == "hypothesis":
                result.samples, result.seed = outcome.instances, self._options.seed
        result.remarks = list(dict.fromkeys(result.remarks))


def _is_blank(line: LineOutcome) -> bool:
    return line.verdict is Verdict.UNDECIDED and not line.message


def _fill(outcome: Outcome, verdict: Verdict, message: str) -> None:
    outcome.lines = [LineOutcome(verdict, message) if _is_blank(line) else line for line in outcome.lines]
