"""Random matrices as GAP, Octave, R and Sage themselves write them. A tool that is not installed is skipped."""

import os
import random
import shutil
import subprocess

import pytest

from tests.formats.reading import read
from tests.naive import galois_field

MARK = "@@@@"


def matrices(orders):
    chance = random.Random(0)
    for q in orders:
        for height, width in ((1, 5), (3, 4), (4, 9), (2, 60)):
            yield q, [[chance.randrange(q) for _ in range(width)] for _ in range(height)]


def gap(q, rows):
    field = galois_field(q)
    entries = [[f"Z({q})^{field(a).log()}" if a else f"0*Z({q})" for a in row] for row in rows]
    matrix = str(entries).replace("'", "")
    return [f"Print({matrix});", f"Display({matrix});", *[f"Display({rows});"] * (field.degree == 1)]


def octave(q, rows):
    matrix = "[" + "; ".join(" ".join(map(str, row)) for row in rows) + "]"
    forms = [
        "G",
        "disp(G)",
        "disp(mat2str(G))",
        "save -text - G",
        "G = uint8(G); save -text - G",
        "csvwrite(stdout, G)",
    ]
    return [f"G = {matrix}; {form}" for form in forms]


def r(q, rows):
    matrix = f"matrix(c({', '.join(str(a) for row in rows for a in row)}), nrow = {len(rows)}, byrow = TRUE)"
    forms = [
        "print(G)",
        "dput(G)",
        "write.csv(G)",
        "write.csv2(G)",
        "write.csv(G, row.names = FALSE)",
        "write.table(G)",
    ]
    return [f"G <- {matrix}; {form}" for form in [*forms, "write.table(G, row.names = FALSE, col.names = FALSE)"]]


def sage(q, rows):
    matrix = f"F = GF({q}); G = matrix(F, [[F.from_integer(a) for a in row] for row in {rows}])"
    forms = ["print(G.str())", "print(G.rows())", "G.subdivide(1, 2); print(G.str())", "print(G.str(unicode=True))"]
    return [f"{matrix}; {form}" for form in forms + ["print(latex(G))"] * (q in (2, 7))]


SAGE_START = """
from passagemath_modules import *
import passagemath_flint, passagemath_pari
"""
TOOLS = {
    "GAP": (["gap", "-q", "-b"], "", gap, f'Print("\\n{MARK}\\n");', (2, 3, 4, 9, 11, 16)),
    "Octave": (["octave-cli", "-q"], "split_long_rows(true);", octave, f'disp("{MARK}")', (2, 13)),
    "R": (["Rscript", "-"], "", r, f'cat("{MARK}\\n")', (2, 13)),
    "Sage": ([os.environ.get("SAGE_PYTHON", "sage-python"), "-"], SAGE_START, sage, f'print("{MARK}")', (2, 4, 7, 9)),
}


@pytest.mark.parametrize("tool", TOOLS)
def test_what_the_tool_writes_comes_back(tool, tmp_path):
    command, start, forms, mark, orders = TOOLS[tool]
    if not shutil.which(command[0]):
        pytest.skip(f"{tool} is not installed")
    cases = [(q, rows, form) for q, rows in matrices(orders) for form in forms(q, rows)]
    script = start + "".join(f"\n{form}\n{mark}" for _, _, form in cases) + "\n"
    finished = subprocess.run(command, input=script, capture_output=True, text=True, cwd=tmp_path, timeout=120)
    *outputs, _ = finished.stdout.split(MARK)
    assert len(outputs) == len(cases), finished.stderr
    for (q, rows, _), output in zip(cases, outputs, strict=True):
        assert read(tmp_path, "G.txt", output, q)[0] == rows, output
