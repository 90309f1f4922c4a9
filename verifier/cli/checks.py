"""The commands that decide claims, or recheck what was decided."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from verifier.claim.files import find_claims
from verifier.cli.options import AsJson, Engine, Jobs, Paths, Scheduler, Seed, Timeout, refusing_bad_calls
from verifier.engines.outcome import Verdict
from verifier.report import audit
from verifier.report.document import json_report, read_report
from verifier.report.folder import write_reports
from verifier.report.prose import count, printable
from verifier.report.terminal import LiveProgress, TerminalReport
from verifier.run.checking import check_files
from verifier.run.executors import open_executor
from verifier.run.result import DEFAULT_TIMEOUT, ClaimResult, Options, exit_code


def check(
    paths: Paths,
    as_json: AsJson = False,
    report: Annotated[Path | None, typer.Option(metavar="DIR", help="Write report.json and report.md.")] = None,
    engine: Engine = None,
    cross_check: Annotated[bool, typer.Option("--cross-check", help="Run every engine, and compare.")] = False,
    timeout: Timeout = DEFAULT_TIMEOUT,
    jobs: Jobs = None,
    seed: Seed = 0,
    scheduler: Scheduler = None,
) -> None:
    """Decide each claim.

    Exits 0 if every verdict is the expected one, 1 if one is not, and 2 on an error.
    """
    options = Options(engine, cross_check, timeout, seed)
    console = Console(stderr=as_json, highlight=False)
    terminal = TerminalReport(console, options.as_flags())
    results = _run(paths, options, jobs, console, None if as_json else terminal.claim, report, scheduler)
    if as_json:
        sys.stdout.write(json_report(results, with_timings=True))
    else:
        terminal.summary(results)
    if report:
        with refusing_bad_calls():
            write_reports(report, results)
    raise typer.Exit(exit_code(results))


def mutate(
    paths: Paths, as_json: AsJson = False, timeout: Timeout = DEFAULT_TIMEOUT, jobs: Jobs = None, seed: Seed = 0
) -> None:
    """List the small changes to asserted lines that still hold.

    Exits 0 if there is none, 1 if there are some, and 2 on an error.
    """
    console = Console(stderr=as_json, highlight=False)

    def show(_: Path, result: ClaimResult) -> None:
        console.out("\n".join(map(printable, audit.mutation_lines(result))))

    results = _run(paths, Options(timeout=timeout, seed=seed, mutate=True), jobs, console, None if as_json else show)
    typer.echo(audit.mutation_json(results) if as_json else f"\n{audit.mutation_summary(results)}")
    survives = any(audit.survives(mutant) for result in results for mutant in result.mutants)
    raise typer.Exit(2 if exit_code(results) == 2 else int(survives))


def export(
    paths: Paths,
    output: Annotated[Path, typer.Option(metavar="DIR", help="Each claim's scripts go to DIR/<its id>/.")],
    timeout: Timeout = DEFAULT_TIMEOUT,
    jobs: Jobs = None,
) -> None:
    """Write the Z3 queries behind each claim as SMT-LIB 2.

    Exits 0 if Z3 decided every claim, 1 if not, and 2 on an error.
    """
    console = Console(highlight=False)

    def show(_: Path, result: ClaimResult) -> None:
        scripts = count(len(list((output / result.id).glob("query-*.smt2"))), "script")
        why = f" ({result.message})" * bool(result.message)
        console.out(printable(f"{result.id}: {result.verdict}{why}; {scripts} in {output / result.id}"))

    results = _run(paths, Options("z3", timeout=timeout, export=output), jobs, console, show, output)
    is_open = any(result.verdict is Verdict.UNDECIDED for result in results)
    raise typer.Exit(2 if exit_code(results) == 2 else int(is_open))


def replay(report: Annotated[Path, typer.Argument(metavar="REPORT", help="A report.json.")]) -> None:
    """Recheck a report's words and counterexamples, with no search.

    Exits 0 if the report stands, 1 if it is rejected, and 2 if it cannot be read.
    """
    with refusing_bad_calls():
        claims = read_report(report)
    from verifier.run.replay import replay_claim

    replayed = [replay_claim(claim) for claim in claims]
    for line in audit.replay_lines(replayed):
        typer.echo(printable(line))
    raise typer.Exit(int(any(claim.faults for claim in replayed)))


def _run(
    paths: list[Path],
    options: Options,
    jobs: int | None,
    console: Console,
    show: Callable[[Path, ClaimResult], None] | None,
    folder: Path | None = None,
    scheduler: str | None = None,
) -> list[ClaimResult]:
    """Results are shown in the order of the files, each as soon as those before it are done."""
    with refusing_bad_calls():
        files = find_claims(paths)
        if folder:
            folder.mkdir(parents=True, exist_ok=True)
    finished: dict[Path, ClaimResult] = {}
    results: list[ClaimResult] = []
    with (
        refusing_bad_calls(),
        open_executor(jobs, scheduler) as executor,
        LiveProgress(console, len(files)) as progress,
    ):
        for path, result in check_files(files, options, executor, progress.show, remote=bool(scheduler)):
            finished[path] = result
            progress.finished = len(finished)
            while len(results) < len(files) and (due := files[len(results)]) in finished:
                results.append(finished[due])
                if show:
                    show(due, finished[due])
    return results
