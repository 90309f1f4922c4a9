"""A checksum of a claim's entry in a report. It shows an edit; it is not a signature."""

import hashlib
import json


def digest(entry: dict[str, object]) -> str:
    covered = {key: value for key, value in entry.items() if key not in ("digest", "seconds")}
    return hashlib.sha256(json.dumps(covered, sort_keys=True).encode()).hexdigest()
