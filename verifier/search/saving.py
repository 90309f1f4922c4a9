"""A find as a claim file of its own."""

import json
from pathlib import Path

from verifier.claim.files import claim_id
from verifier.claim.loader import load_claim
from verifier.search.units import Find


def _entry(key: str, value: str | tuple[str, ...]) -> str:
    def quoted(text: str) -> str:
        return json.dumps(text, ensure_ascii=False).replace("\x7f", r"\u007f")

    if isinstance(value, str):
        return f"{key} = {quoted(value)}\n"
    return f"{key} = [\n" + "".join(f"  {quoted(line)},\n" for line in value) + "]\n"


def claim_text(path: Path, find: Find) -> str:
    """The statement as it was, with a scope of that one instance and the definitions that it needs."""
    claim = load_claim(path)
    top = claim.parts[0]
    keys: dict[str, str | tuple[str, ...]] = {
        "title": f"{'A counterexample to' if find.line else 'A witness for'}: {claim.header.title}",
        "source": f"A search of {claim_id(path)}",
        "define": claim.definitions_used,
        "given": top.given,
        "exists": top.exists,
        "then": tuple(line.text for line in top.regions.stated.then),
        "scope": tuple(f"{name} in [{text}]" for name, text in find.evidence.assignment.items()),
        "expect": "refuted" if find.line else "",
    }
    entries = "".join(_entry(key, value) for key, value in keys.items() if value)
    return entries + "theorems = false\n" * (not claim.header.theorems)
