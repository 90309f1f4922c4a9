"""A JSON object, in which each list of rows is a matrix under its key."""

import json
import re

from verifier.formats.model import Found, Refusal, Row
from verifier.formats.setting import Setting


def recognises(text: str, setting: Setting) -> bool:
    return bool(re.match(r'\s*\{\s*"[^"]*"\s*:', text))


def read(text: str, setting: Setting) -> list[Found]:
    try:
        pairs = json.loads(text, object_pairs_hook=tuple, parse_int=str, parse_float=str, parse_constant=str)
    except (json.JSONDecodeError, RecursionError) as error:
        raise Refusal(
            getattr(error, "lineno", 0), f"this is not JSON ({getattr(error, 'msg', 'it is too deep')})"
        ) from None
    found = []
    for key, value in pairs:
        line = text.count("\n", 0, max(0, text.find(f'"{key}"'))) + 1
        if isinstance(value, list) and all(isinstance(row, list) for row in value):
            found.append(Found("JSON", [Row(line, list(map(str, row))) for row in value], key, may_run_together=False))
        elif isinstance(value, list | tuple) and not setting.chosen:
            raise Refusal(line, f"`{key}` is not a list of rows; name the matrix, as in {setting.call('G')}")
    return found
