"""The commands for writing claims."""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from verifier.claim.files import SUFFIX
from verifier.cli.options import Timeout, refusing_bad_calls
from verifier.engines.outcome import Verdict
from verifier.errors import InputError
from verifier.report import prose
from verifier.report.terminal import TerminalReport
from verifier.run.executors import open_executor
from verifier.run.exploring import EvalJob
from verifier.run.result import DEFAULT_TIMEOUT, Options


def _resource(name: str) -> str:
    return files("verifier.claim").joinpath(name).read_text(encoding="utf-8")


def new(name: Annotated[str, typer.Argument(help="Such as my-paper/theorem-1.")] = "starter") -> None:
    """Write a commented starter claim."""
    path = Path(name.removesuffix(SUFFIX) + SUFFIX)
    with refusing_bad_calls():
        if Path(name).is_dir() or name.endswith("/"):
            path = Path(name, "starter" + SUFFIX)
        if path.exists():
            raise InputError(f"{path} exists already")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(_resource("starter.toml"), encoding="utf-8")
    typer.echo(f"wrote {path}")


def schema() -> None:
    """Print the JSON Schema of a claim file, for editors."""
    typer.echo(_resource("claim.schema.json"), nl=False)


def evaluate(
    lines: Annotated[list[str], typer.Argument(metavar="LINE...", help="Lines of a `given`, then an expression.")],
    timeout: Timeout = DEFAULT_TIMEOUT,
) -> None:
    """Evaluate an expression, after any lines of a `given`.

    It sees the paper.toml and the matrix files of the current folder.
    """
    with open_executor(jobs=1) as executor:
        result = executor.submit(EvalJob(Path.cwd(), Options(timeout=timeout), lines=tuple(lines))).result()
    if result.verdict is Verdict.ERROR or result.table is None:
        typer.echo(prose.printable(f"error: {result.message}"), err=True)
        raise typer.Exit(2)
    table = result.table
    if len(table.headings) == len(table.rows) == 1 and table.complete:
        rows, legend = prose.table_cells(table)
        for line in [rows[0][0], *map("".join, legend)]:
            typer.echo(prose.printable(line))
    else:
        TerminalReport(Console(highlight=False), indent=0).table(table)
    raise typer.Exit(0 if table.complete else 1)
