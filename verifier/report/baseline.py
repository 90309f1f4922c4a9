"""What a run has lost or changed since an earlier report."""

import re
from collections.abc import Iterator, Sequence

from verifier.run.result import Entry, steps_in

_RANGE = re.compile(r"(.+)in(-?\d+)\.\.(-?\d+)")
_CEILING = re.compile(r"(.+<=?)(\d+)")


def differences(before: Sequence[Entry], now: Sequence[Entry]) -> Iterator[str]:
    """New claims, cases and lines are no difference, and nor is a wider scope."""
    current = {claim["id"]: claim for claim in now}
    for old in before:
        new = current.get(old["id"])
        if new is None:
            yield f"{old['id']} has disappeared"
            continue
        yield from _of_part(old["id"], old, new)
        for key in ("scope", "sample"):
            yield from (f"{old['id']} has lost {key}: {loss}" for loss in _narrowing(old[key], new[key]))
        if old["samples"] and not new["samples"]:
            yield f"{old['id']} is no longer sampled"
        cases = {case["id"]: case for case in new["cases"]}
        for case in old["cases"]:
            name = f"{old['id']}, case {case['id']},"
            yield from _of_part(name, case, cases[case["id"]]) if case["id"] in cases else [f"{name} has disappeared"]


def _of_part(name: str, old: Entry, new: Entry) -> Iterator[str]:
    if old["verdict"] != new["verdict"]:
        yield f"{name} was {old['verdict']} and is now {new['verdict']}"
    elif old["verdict"] in ("proved", "checked") and new["instances"] < old["instances"]:
        yield f"{name} has lost scope: {new['instances']:,} instances, where there were {old['instances']:,}"
    verdicts = _line_verdicts(new)
    for text, verdict in _line_verdicts(old).items():
        if text not in verdicts:
            yield f"{name} has lost the line `{text}`"
        elif verdicts[text] != verdict:
            yield f"{name} line `{text}` was {verdict} and is now {verdicts[text]}"


def _line_verdicts(part: Entry) -> dict[str, str]:
    return {step["text"]: step["verdict"] for step in steps_in(part)}


def _narrowing(old: Sequence[str], new: Sequence[str]) -> Iterator[str]:
    """Each limit must be an old one, or plainly wider than one."""
    for line in new if old else ():
        if not any(_admits_all_of(*("".join(text.split()) for text in (line, earlier))) for earlier in old):
            yield f"`{line}` may leave out what {', '.join(f'`{earlier}`' for earlier in old)} admitted"


def _admits_all_of(new: str, old: str) -> bool:
    if (wide := _RANGE.fullmatch(new)) and (narrow := _RANGE.fullmatch(old)):
        return wide[1] == narrow[1] and int(wide[2]) <= int(narrow[2]) and int(wide[3]) >= int(narrow[3])
    if (high := _CEILING.fullmatch(new)) and (low := _CEILING.fullmatch(old)):
        return high[1] == low[1] and int(high[2]) >= int(low[2])
    return new == old
