"""The `verifier` command."""

import io
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from verifier import __version__
from verifier.claim.files import ENGINE_NAMES, find_claims
from verifier.errors import InputError, nearest
from verifier.report.document import json_report
from verifier.report.folder import write_reports
from verifier.report.terminal import LiveProgress, TerminalReport
from verifier.run.pool import available_cores, check_files
from verifier.run.result import DEFAULT_TIMEOUT, ClaimResult, Options, exit_code

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"verifier {__version__}")
        raise typer.Exit


@app.callback()
def main(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Audit coding-theory papers: claim files in, a verdict per claim out."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


@contextmanager
def _refusing_bad_calls() -> Iterator[None]:
    try:
        yield
    except (InputError, OSError) as error:
        typer.echo(f"error: {error}", err=True)
        raise typer.Exit(2) from None


@app.command()
def check(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Claim files, or folders to search.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON document instead of text.")] = False,
    report: Annotated[Path | None, typer.Option(metavar="DIR", help="Write report.json and report.md.")] = None,
    engine: Annotated[str | None, typer.Option(metavar="NAME", help="Use only enumerate, z3 or hypothesis.")] = None,
    cross_check: Annotated[bool, typer.Option("--cross-check", help="Run every engine, and compare.")] = False,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="Solving time per claim.")] = DEFAULT_TIMEOUT,
    jobs: Annotated[int | None, typer.Option(metavar="N", min=1, help="Workers; one per core by default.")] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The seed for sampling.")] = 0,
) -> None:
    """Decide each claim. Exits 0 if every verdict is the expected one, 1 if one is not, 2 on an error."""
    with _refusing_bad_calls():
        if engine is not None and engine not in ENGINE_NAMES:
            hint = nearest(engine, ENGINE_NAMES) or "; the engines are " + ", ".join(ENGINE_NAMES)
            raise InputError(f"unknown engine `{engine}`{hint}")
        if math.isnan(timeout) or timeout <= 0:
            raise InputError(f"--timeout must be more than 0 seconds, not {timeout}")
        files = find_claims(paths)
        if report:
            report.mkdir(parents=True, exist_ok=True)
    options = Options(engine, cross_check, timeout, seed)
    console = Console(stderr=as_json, highlight=False)
    terminal = None if as_json else TerminalReport(console, options.as_flags())
    results = _run(files, options, jobs or available_cores(), console, terminal)
    if terminal:
        terminal.summary(results)
    else:
        sys.stdout.write(json_report(results, with_timings=True))
    if report:
        with _refusing_bad_calls():
            write_reports(report, results)
    raise typer.Exit(exit_code(results))


def _run(
    files: list[Path], options: Options, jobs: int, console: Console, terminal: TerminalReport | None
) -> list[ClaimResult]:
    """Results are printed in the order of the files, each as soon as those before it are done."""
    finished: dict[Path, ClaimResult] = {}
    results: list[ClaimResult] = []
    with LiveProgress(console, len(files)) as progress:
        for path, result in check_files(files, options, jobs, progress.show):
            finished[path] = result
            progress.finished = len(finished)
            while len(results) < len(files) and (due := files[len(results)]) in finished:
                results.append(finished[due])
                if terminal:
                    terminal.claim(due, finished[due])
    return results
