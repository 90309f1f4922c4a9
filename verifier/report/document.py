"""The JSON report."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from verifier.engines.outcome import Evidence, ValueTable, Verdict
from verifier.run.result import ClaimResult, StepResult

FORMAT = 1


def json_report(results: Sequence[ClaimResult], with_timings: bool) -> str:
    """Without timings, the same claims and seed give the same text."""
    claims = [_claim(result, with_timings) for result in results]
    return json.dumps({"format": FORMAT, "claims": claims}, indent=2) + "\n"


def _counterexample(step: StepResult | None) -> dict[str, str] | None:
    """The variables and the light word; where there are neither, the values that were compared."""
    if step is None or step.evidence is None or step.verdict not in (Verdict.REFUTED, Verdict.ERROR):
        return None
    values = dict(step.evidence.values)
    for name, text in step.evidence.word.items():
        while name in values:
            name += "_"
        values[name] = text
    return values or step.evidence.observed


def _step(step: StepResult) -> dict[str, Any]:
    evidence = step.evidence or Evidence()
    return {
        "text": step.text,
        "verdict": step.verdict,
        "message": step.message or None,
        "counterexample": _counterexample(step),
        "observed": evidence.observed,
        "distances": [asdict(distance) for distance in evidence.distances],
    }


def _table(table: ValueTable) -> dict[str, Any]:
    return {"headings": table.headings, "rows": table.rows, "complete": table.complete}


def _claim(result: ClaimResult, with_timings: bool) -> dict[str, Any]:
    return {
        "id": result.id,
        "title": result.title,
        "source": result.source or None,
        "verdict": result.verdict,
        "result": result.verdict.result,
        "expect": result.expect,
        "as_expected": result.as_expected,
        "engines": result.engines,
        "instances": result.instances,
        "scope": result.scope,
        "sample": result.sample,
        "samples": result.samples,
        "seed": result.seed,
        **({"seconds": round(result.seconds, 4)} if with_timings else {}),
        "counterexample": _counterexample(result.decisive_step),
        "witness": result.witness.values if result.witness else None,
        "shown": _table(result.table) if result.table else None,
        "steps": [_step(step) for step in result.steps],
        "cases": [],
        "covered": None,
        "message": result.message or None,
        "remarks": result.remarks,
        "note": result.note or None,
        "corrected_by": result.corrected_by or None,
    }
