"""A checksum of a claim's entry in a report. It shows an edit; it is not a signature."""

import hashlib
import json
from typing import Any


def digest(entry: dict[str, Any]) -> str:
    covered = {key: value for key, value in entry.items() if key not in ("digest", "seconds")}
    return hashlib.sha256(json.dumps(covered, sort_keys=True).encode()).hexdigest()
