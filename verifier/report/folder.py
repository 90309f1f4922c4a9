"""The files that `--report` writes."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from verifier.report.document import json_report
from verifier.report.markdown import markdown_report
from verifier.run.result import ClaimResult


def write_atomically(path: Path, text: str) -> None:
    """In one step, so that a reader never sees half of it."""
    partial = path.with_name(f".{path.name}.partial")
    partial.write_text(text, encoding="utf-8", errors="backslashreplace", newline="\n")
    partial.replace(path)


def write_reports(folder: Path, results: Sequence[ClaimResult], commands: Mapping[str, str]) -> None:
    """`commands` gives, for each id, the command that repeats the claim."""
    from verifier.report.html.page import html_report

    write_atomically(folder / "report.json", json_report(results, with_timings=False))
    write_atomically(folder / "report.md", markdown_report(results))
    write_atomically(folder / "report.html", html_report(results, commands))
