"""Claim files and paper.toml, read into the model."""

from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path

from verifier.claim.document import LocatedError, Table, Text, read_table
from verifier.claim.files import ENGINE_NAMES, PAPER
from verifier.claim.lines import Reader, narrowed, read_definitions
from verifier.claim.model import Claim, Header, Regions, Statement
from verifier.errors import nearest
from verifier.language.evaluator import Environment

EXPECTATIONS = ("holds", "refuted", "open")
_PROSE_KEYS = ("title", "source", "note", "corrected_by", "skip")
_KEYS = (*_PROSE_KEYS, "given", "exists", "then", "scope", "sample", "show", "engines", "expect")


def load_claim(path: Path) -> Claim:
    table = read_table(path)
    if "case" in table.data:
        raise table.error("case", "proofs by cases are not supported yet")
    table.allow_only(_KEYS)
    header = _header(table)
    if header.skip:
        return Claim(header, None)
    definitions = _definitions(path.with_name(PAPER))
    reader = Reader(definitions)
    regions = _regions(table, reader, definitions)
    return Claim(header, regions, tuple(map(reader.shown, table.strings("show"))))


def _one_of(choice: Text, what: str, valid: Sequence[str]) -> str:
    if choice.text not in valid:
        hint = nearest(choice.text, valid) or "; the choices are " + ", ".join(valid)
        raise LocatedError(f"{choice.location}: unknown {what} `{choice.text}`{hint}")
    return choice.text


def _header(table: Table) -> Header:
    prose = {key: table.string(key) for key in _PROSE_KEYS}
    if not prose["title"]:
        raise table.error("title", "a claim needs a `title`")
    if "skip" in table.data and not prose["skip"]:
        raise table.error("skip", "`skip` must say why the statement has nothing checkable")
    expect = Text(table.string("expect", "holds"), table.location("expect"))
    return Header(
        **prose,
        expect=_one_of(expect, "expectation", EXPECTATIONS),
        engines=tuple(_one_of(name, "engine", ENGINE_NAMES) for name in table.strings("engines")),
        scope=tuple(line.text for line in table.strings("scope")),
        sample=tuple(line.text for line in table.strings("sample")),
    )


def _definitions(path: Path) -> Environment:
    """Every key of paper.toml but `define` is part of the citation, and free in form."""
    if not path.exists():
        return {}
    table = read_table(path)
    for key in table.data:
        if key != "define" and get_close_matches(key.lower(), ["define", "definitions", "defs"], cutoff=0.75):
            raise table.error(key, f"unknown key `{key}`; did you mean `define`?")
    return read_definitions(table.strings("define"))


def _regions(table: Table, reader: Reader, definitions: Environment) -> Regions:
    if not table.strings("then"):
        raise table.error("then", "the claim asserts nothing: it needs at least one line in `then`")
    given, exists = reader.steps(table.strings("given")), reader.steps(table.strings("exists"))
    stated = Statement(definitions, given, exists, tuple(map(reader.statement, table.strings("then"))))
    scope, sample = reader.limits(table.strings("scope")), reader.limits(table.strings("sample"))
    return Regions(stated, narrowed(stated, scope), narrowed(stated, sample or scope))
