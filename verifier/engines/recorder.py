"""Turning what an engine finds into the verdicts of lines."""

from collections.abc import Iterable
from contextlib import suppress

from verifier import budget
from verifier.claim.model import Regions
from verifier.codes.distances import REMEMBERED, DistanceSolver
from verifier.engines.domain import Undefined
from verifier.engines.evidence import EXACT_VALUE_ALLOWANCE, Witnessing
from verifier.engines.obligations import Assertion, Obligation
from verifier.engines.outcome import Evidence, LineOutcome, Outcome, Verdict
from verifier.errors import OutOfBudget, Unsupported
from verifier.language.evaluator import Environment, Evaluator


class Recorder:
    def __init__(self, regions: Regions, evaluator: Evaluator, outcome: Outcome) -> None:
        self.outcome = outcome
        self._regions = regions
        self._evaluator = evaluator

    def _witnessing(self) -> Witnessing:
        return Witnessing(self._regions, self._evaluator.solver)

    def settle(
        self,
        obligations: Iterable[Obligation],
        verdict: Verdict,
        message: str = "",
        evidence: Evidence | None = None,
    ) -> None:
        for obligation in obligations:
            for index in obligation.indices:
                self.outcome.lines[index] = LineOutcome(verdict, message, evidence)
        budget.report_now()

    def refute(self, obligation: Obligation, env: Environment) -> None:
        line = obligation.line if isinstance(obligation, Assertion) else None
        message = "" if line else "no candidate is a witness"
        self.settle([obligation], Verdict.REFUTED, message, self._witnessing().counterexample(env, line))

    def undefined(self, obligations: Iterable[Obligation], undefined: Undefined) -> None:
        self.settle(obligations, Verdict.ERROR, str(undefined), self._position(undefined.env))

    def undecided(self, obligations: Iterable[Obligation], reason: object, env: Environment | None = None) -> None:
        self.settle(obligations, Verdict.UNDECIDED, str(reason), self._position(env) if env else None)

    def _position(self, env: Environment) -> Evidence | None:
        evidence = self._witnessing().position(env, self._evaluator)
        return evidence if evidence.values else None

    def witness(self, env: Environment) -> None:
        self.outcome.witness = self._witnessing().witness(env)

    def remark_on_catastrophic_codes(self) -> None:
        """A free distance is over polynomial inputs. Of particular codes, say if other inputs give less."""
        asked = self._evaluator.solver.first_asked if self.outcome.instances <= REMEMBERED else []
        for distance in (each for each in asked if each.question.is_of_catastrophic_code):
            code = distance.question.code
            infinite = DistanceSolver().distance(code.dual.dual)
            with suppress(OutOfBudget, Unsupported):
                for each in (distance, infinite):
                    each.tighten(EXACT_VALUE_ALLOWANCE)
                if infinite.bounds.upper < distance.bounds.lower:
                    self.outcome.remarks.append(
                        f"a {code} here is catastrophic: its free distance is over polynomial inputs "
                        f"({distance.bounds.describe()}), and infinite inputs give less ({infinite.bounds.describe()})"
                    )
                    return
