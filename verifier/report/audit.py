"""The text and JSON that `verifier mutate` and `verifier replay` print."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import groupby
from typing import TYPE_CHECKING

from verifier.engines.outcome import Verdict
from verifier.report.document import FORMAT
from verifier.report.prose import count
from verifier.run.result import ClaimResult, Mutant

if TYPE_CHECKING:
    from verifier.run.replay import Replayed


def survives(mutant: Mutant) -> bool:
    return mutant.verdict.result == "pass"


def _tally(mutants: Sequence[Mutant]) -> str:
    open_count = sum(mutant.verdict is Verdict.UNDECIDED for mutant in mutants)
    tail = f", {open_count:,} undecided" * bool(open_count)
    return f"{count(len(mutants), 'changed line')}, {sum(map(survives, mutants)):,} still holding{tail}"


def mutation_lines(result: ClaimResult) -> Iterator[str]:
    if not result.mutants:
        yield f"{result.id}: no line to change ({result.verdict}{f': {result.message}' * bool(result.message)})"
        return
    yield f"{result.id}: {_tally(result.mutants)}"
    for (case, line), group in groupby(result.mutants, key=lambda mutant: (mutant.case, mutant.line)):
        mutants = list(group)
        place = f"case {case}: " * bool(case)
        if mutants[0].kind == "hypothesis":
            for mutant in filter(survives, mutants):
                without = "it" if mutant.text == "true" else f"more of it than {mutant.text}"
                yield f"  {place}{line}   (a hypothesis: the lines hold without {without})"
        elif any(map(survives, mutants)):
            is_loose = all(survives(mutant) for mutant in mutants if mutant.kind != "negation")
            yield f"  {place}{line}{'   (no change but negation breaks it)' * is_loose}"
            yield from (f"    {mutant.kind + ':':<10}{mutant.text}" for mutant in mutants if survives(mutant))


def mutation_summary(results: Sequence[ClaimResult]) -> str:
    return _tally([mutant for result in results for mutant in result.mutants])


def mutation_json(results: Sequence[ClaimResult]) -> str:
    claims = [
        {
            "id": each.id,
            "verdict": each.verdict,
            "message": each.message or None,
            "mutants": [*map(asdict, each.mutants)],
        }
        for each in results
    ]
    return json.dumps({"format": FORMAT, "claims": claims}, indent=2)


def replay_lines(claims: Sequence["Replayed"], with_bounds: bool = False) -> Iterator[str]:
    def account(some: Sequence["Replayed"]) -> str:
        words, instances = sum(each.words for each in some), sum(each.counterexamples for each in some)
        left = sum(each.need_search for each in some)
        unconfirmed = f"; {count(left, 'refuted line')} would need a search" * bool(left)
        lower = f"{count(sum(each.bounds for each in some), 'lower bound')}, " * with_bounds
        if doubts := sum(len(each.doubts) for each in some):
            unconfirmed += f"; {count(doubts, 'lower bound')} not confirmed"
        return f"{lower}{count(words, 'word')} and {count(instances, 'counterexample')} confirmed{unconfirmed}"

    for claim in claims:
        yield from (f"REJECTED {claim.id}: {fault}" for fault in claim.faults)
        if not claim.faults and claim.verdict != "skipped":
            status = "rechecked" if claim.is_rechecked else "not rechecked"
            has_evidence = claim.words or claim.counterexamples or claim.need_search or claim.bounds or claim.doubts
            evidence = f"; {account([claim])}" * bool(has_evidence)
            yield f"{'ok' if claim.is_rechecked else '':8} {claim.id}: {claim.verdict}, {status}{evidence}"
            yield from (f"{'':10} not confirmed: {doubt}" for doubt in claim.doubts)
    rejected = sum(bool(claim.faults) for claim in claims)
    yield ""
    if not rejected:
        rechecked = sum(claim.is_rechecked for claim in claims)
        left = sum(claim.verdict != "skipped" for claim in claims) - rechecked
        rest = f"; {left} not, which only `verifier check` can confirm" * bool(left)
        yield f"{count(rechecked, 'verdict')} rechecked{rest}"
    yield f"{count(len(claims), 'claim')}: " + (f"{rejected} rejected" if rejected else account(claims))
