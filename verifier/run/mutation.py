"""Deciding the mutants of the lines that hold."""

from collections.abc import Sequence

from verifier import budget
from verifier.claim.model import Line, Part
from verifier.claim.mutation import mutants
from verifier.codes.distances import DistanceSolver
from verifier.engines.outcome import Verdict
from verifier.run.decision import SHARE_BEFORE_OTHERS, Decision, with_lines
from verifier.run.result import Mutant, StepResult


def plan(part: Part, steps: Sequence[StepResult]) -> dict[Line, tuple[int, Mutant]]:
    """Each mutant is undecided until `decide` gets to it."""
    return {
        changed: (index, Mutant(part.id or None, line.text, kind, changed.text))
        for index, line in enumerate(part.regions.stated.then[: part.asserted])
        if steps[index].verdict.result == "pass"
        for kind, changed in mutants(line)
    }


def decide(
    part: Part, planned: dict[Line, tuple[int, Mutant]], engines: Sequence[str], solver: DistanceSolver, seed: int
) -> None:
    """Mutants share one sweep, except under `exists`, where each takes its line's place among the others."""
    stated = part.regions.stated
    for engine in engines:
        alive = {line: each for line, each in planned.items() if each[1].verdict.severity <= Verdict.UNDECIDED.severity}
        runs = [(list(alive), list(alive))] if alive else []
        if stated.exists:
            runs = [([line], [*stated.then[:i], line, *stated.then[i + 1 :]]) for line, (i, _) in alive.items()]
        with budget.share(1 if engine == engines[-1] else SHARE_BEFORE_OTHERS):
            for done, (changed, lines) in enumerate(runs):
                decision = Decision(with_lines(part.regions, lines), has_scope=False, with_evidence=False)
                with budget.share(1 / (len(runs) - done)):
                    decision.run([engine], solver, seed)
                for line, step in zip(changed, decision.steps(), strict=False):
                    mutant = planned[line][1]
                    if engine == engines[0] or step.verdict.severity > Verdict.UNDECIDED.severity:
                        mutant.verdict = step.verdict
