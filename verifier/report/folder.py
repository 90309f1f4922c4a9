"""The files that `--report` writes."""

from collections.abc import Sequence
from pathlib import Path

from verifier.report.document import json_report
from verifier.report.markdown import markdown_report
from verifier.run.result import ClaimResult


def write_reports(folder: Path, results: Sequence[ClaimResult]) -> None:
    """Each file is replaced in one step, so a reader never sees half of one."""
    reports = {"report.json": json_report(results, with_timings=False), "report.md": markdown_report(results)}
    for name, text in reports.items():
        partial = folder / f".{name}.partial"
        partial.write_text(text, encoding="utf-8", newline="\n")
        partial.replace(folder / name)
