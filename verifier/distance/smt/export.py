"""Queries as standard SMT-LIB 2 scripts, for any solver to confirm."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from verifier.errors import OutOfBudget

MAX_SCRIPTS = 1000


class ScriptFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.count = 0

    def add(self, question: str, body: str) -> "Script":
        if self.count == MAX_SCRIPTS:
            raise OutOfBudget(f"the export stopped at {MAX_SCRIPTS} queries")
        self.count += 1
        self.path.mkdir(parents=True, exist_ok=True)
        return Script(self.path / f"query-{self.count:04}.smt2", question, body)


class Script:
    """It is written before Z3 starts, so that a query that Z3 cannot finish is there to try elsewhere."""

    def __init__(self, path: Path, question: str, body: str) -> None:
        self._path, self._question, self._body = path, question, body
        self.write("unknown")

    def write(self, status: str) -> None:
        head = f"; Satisfiable exactly if {self._question}.\n(set-logic QF_UF)\n(set-info :status {status})"
        self._path.write_text(f"{head}\n{self._body}\n(check-sat)\n", encoding="utf-8")


current: ContextVar[ScriptFolder | None] = ContextVar("export", default=None)


@contextmanager
def exporting(folder: Path | None) -> Iterator[None]:
    """Scripts from an earlier export to the same folder are removed, so that none is taken for current."""
    for stale in folder.glob("query-*.smt2") if folder else ():
        stale.unlink()
    token = current.set(ScriptFolder(folder) if folder else None)
    try:
        yield
    finally:
        current.reset(token)
