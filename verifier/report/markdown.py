"""The Markdown report: errata first, then every claim."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from verifier.engines.outcome import Verdict
from verifier.report import prose
from verifier.run.result import ClaimResult


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|#&~$]", r"\\\g<0>", prose.printable(text))


def _code(text: str) -> str:
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    padding = " " * ("`" in text)
    return f"{fence}{padding}{prose.printable(text)}{padding}{fence}"


def _sentence(sentence: prose.Sentence) -> str:
    return "".join(_code(part) if isinstance(part, prose.Math) else _escaped(part) for part in sentence)


def _table(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> Iterator[str]:
    heading_cells = list(headings)
    for cells in (heading_cells, ["---"] * len(heading_cells), *rows):
        yield "| " + " | ".join(re.sub(r"(?<!\\)\|", r"\\|", cell) for cell in cells) + " |"


def _details(result: ClaimResult) -> Iterator[str]:
    yield f"### {_escaped(result.id)}: {result.verdict}\n"
    if result.title:
        yield _escaped(f"{result.source}: {result.title}" if result.source else result.title) + "\n"
    for step in result.steps:
        if step.verdict.result == "pass":
            yield f"- {step.verdict}: {_code(step.text)}"
    for steps, sentences in prose.findings(result):
        yield from (f"- **{step.verdict}**: {_code(step.text)}" for step in steps)
        yield from (f"  - {_sentence(sentence)}" for sentence in sentences)
    yield from (f"- {_sentence(sentence)}" for sentence in prose.closing(result))
    if result.table:
        rows, under = prose.table_cells(result.table)
        yield ""
        yield from _table(map(_escaped, result.table.headings), (map(_code, row) for row in rows))
        yield from (f"\n{_sentence(sentence)}" for sentence in under)
    if result.note:
        yield f"\nNote: {_escaped(result.note)}"
    if result.corrected_by:
        yield f"\nCorrected by {_escaped(result.corrected_by)}."
    yield ""


def _row(result: ClaimResult) -> list[str]:
    flag = prose.expectation(result)
    return [
        _escaped(result.id),
        result.verdict.result,
        f"{result.verdict} ({flag})" if flag else result.verdict,
        _sentence(prose.extent(result)),
    ]


def markdown_report(results: Sequence[ClaimResult]) -> str:
    lines = ["# Verification report\n", prose.summary(results) + ".\n"]
    refuted = [result for result in results if result.verdict is Verdict.REFUTED]
    if refuted:
        lines += ["## Refuted statements\n", *(line for result in refuted for line in _details(result))]
    for paper, group in groupby(results, key=lambda result: result.id.rpartition("/")[0]):
        claims = list(group)
        lines += [f"## {_escaped(paper)}\n", *_table(["claim", "result", "verdict", "extent"], map(_row, claims)), ""]
        lines += [line for result in claims if result.verdict is not Verdict.REFUTED for line in _details(result)]
    return "\n".join(lines)
