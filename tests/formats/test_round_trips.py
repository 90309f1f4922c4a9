"""Random matrices come back from every format; from a damaged file comes a refusal, or what it then denotes."""

import random
import re
import warnings
from fractions import Fraction

import pytest

from tests.formats.reading import read
from tests.formats.writers import FORMATS
from verifier.errors import InputError

TRIALS = 60
PRIMES = (2, 2, 3, 5, 7, 13)


def random_matrix(chance, p, least_width=3):
    width = chance.choice([chance.randint(least_width, 9), chance.randint(least_width, 9), chance.randint(30, 90)])
    return [[chance.randrange(p) for _ in range(width)] for _ in range(chance.randint(1, 5))]


def written(form, rows, p):
    content = form.write(rows, p)
    return content.encode() if isinstance(content, str) else content


@pytest.mark.parametrize("name", FORMATS)
def test_a_matrix_comes_back(name, tmp_path):
    form, chance = FORMATS[name], random.Random(name)
    for _ in range(25):
        p = 2 if form.is_binary else chance.choice(PRIMES)
        rows = random_matrix(chance, p)
        content = written(form, rows, p)
        found, account = read(tmp_path, form.file, content, p)
        assert (found, account.rows, account.columns) == (rows, len(rows), len(rows[0])), content
        assert over(p, form.denoted(content)) == rows, "the plain reader, which the next test relies on, is wrong"


def damaged(content, chance):
    place, lines = chance.randrange(len(content)), content.splitlines(keepends=True)
    line = chance.randrange(len(lines))
    stray = bytes([chance.choice(b"0112 ,;.-+*'\"[](){}\n\tlOx?=/")])
    return chance.choice(
        [
            content[:place] + content[place + 1 :],
            content[:place] + stray + content[place:],
            content[:place] + stray + content[place + 1 :],
            content[:place],
            content[place:],
            b"".join(lines[:line] + lines[line + 1 :]),
            b"".join(lines[: line + 1] + lines[line:]),
        ]
    )


def over(p, rows):
    if len(set(map(len, rows))) != 1:
        raise ValueError("not a matrix")
    return [[each.numerator * pow(each.denominator, -1, p) % p for each in map(Fraction, row)] for row in rows]


def readings(content, p):
    """Damage can turn one format into another, as when the headings of a table are lost.

    It can also repeat a statement, negate the matrix or transpose it.
    """
    statements = re.findall(rb"(?s).*?[\]})];\s*|\[\[.*?\]\]\s*", content)
    content = statements[0] if len(statements) == 2 and statements[0] == statements[1] else content
    sign = -1 if re.search(rb"= *- *(\[\[|\[ |\[\d|\[\n|\{|[A-Za-z])", content) else 1
    for form in FORMATS.values():
        try:
            with warnings.catch_warnings(action="ignore"):
                rows = [[sign * entry for entry in row] for row in form.denoted(content)]
            yield form, over(p, list(zip(*rows, strict=True)) if re.search(rb"\]'[;\s]*$", content) else rows)
        except Exception:
            continue


def accounts_for_every_number(content, rows):
    return len(re.findall(rb"[0-9][0-9.]*(?:e[+-]?[0-9]+)?", content)) == len(rows) * len(rows[0])


@pytest.mark.parametrize("name", FORMATS)
def test_a_damaged_file_gives_no_other_matrix(name, tmp_path):
    form, chance = FORMATS[name], random.Random(name)
    refused, wrong = 0, []
    for _ in range(TRIALS):
        p = 2 if form.is_binary else chance.choice(PRIMES)
        rows = [row[:7] for row in random_matrix(chance, p, 4)]
        content = damaged(written(form, rows, p), chance)
        try:
            found, _ = read(tmp_path, form.file, content, p)
        except InputError:
            refused += 1
            continue
        meanings = dict(readings(content, p))
        # Where its own format gives it no meaning, the damage must have missed the entries.
        is_own = found == meanings.get(form, rows)
        if not is_own and not (found in meanings.values() and accounts_for_every_number(content, found)):
            wrong.append((content, found))
    assert not wrong
    assert refused > TRIALS // 10
