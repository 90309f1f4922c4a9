"""The `verifier` command."""

import io
import sys
from typing import Annotated

import typer

from verifier import __version__
from verifier.cli import authoring, checks, hunting

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"verifier {__version__}")
        raise typer.Exit


Version = Annotated[bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")]


@app.callback()
def main(version: Version = False) -> None:
    """Audit coding-theory papers: claim files in, a verdict per claim out."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


for command in (checks.check, hunting.search, checks.replay, checks.export, checks.mutate, authoring.new):
    app.command()(command)
# An expression may begin with a minus sign.
app.command("eval", context_settings={"ignore_unknown_options": True})(authoring.evaluate)
app.command()(authoring.schema)
