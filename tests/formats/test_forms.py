"""Particular files: those that were once misread or refused, and their neighbours."""

import io
import re
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from tests.conftest import report_of
from tests.formats.reading import read
from tests.naive import galois_field
from verifier.errors import InputError

INPUTS = Path(__file__).with_name("inputs")
REFUSED = {
    "two-matrices": ("two-matrices.txt, line 2: there is more than one matrix", "G"),
    "unbound-name-row": ("typo.csv, line 1: cannot read the entry `w` in row 1: unknown name `w`", None),
    "pandas-no-index": ("G.csv, line 1: the first row counts from 0 to 7", "header"),
    "groups": ("groups.txt, line 1: is `1000` one number, or digits run together?", "digits"),
}
M = [[1, 0, 1], [0, 1, 1]]


@pytest.mark.parametrize("name", sorted(folder.name for folder in INPUTS.iterdir()))
def test_the_inputs(name, folder):
    path = INPUTS / name / f"{name}.claim.toml"
    report = report_of(path)
    if name in REFUSED:
        cause, word = REFUSED[name]
        assert (report["verdict"], cause in report["message"]) == ("error", True)
        if word is None:
            return
        for file in path.parent.iterdir():
            text = re.sub(r"(read_matrix\(.*?)\)", rf"\1, '{word}')", file.read_text())
            (folder / file.name).write_text(text)
        report = report_of(folder / path.name)
    assert report["verdict"] == "proved", report["message"]


def test_the_report_says_what_was_read(run):
    path = INPUTS / "magma-linearcode"
    (file,) = report_of(path / "magma-linearcode.claim.toml")["files"]
    assert [file[key] for key in ("name", "format", "rows", "columns", "field")] == [
        "C.m",
        "Magma source",
        3,
        8,
        "GF(2)",
    ]
    assert "read C.m as Magma source: 3 by 8 over GF(2)" in run("check", path).stdout


@pytest.mark.parametrize(
    "text",
    [
        "```csv\n1,0,1\n0,1,1\n```\n",
        "1E+00,0,１\n0.0,1,1.000",
        "1\u00a00\u00a01\n0 1 1",
        "1,0;0,0;1,0\n0,0;1,0;1,0",
        "1 0 1;\n0 1 1;",
        "\t1\t0\t1\n\t0\t1\t1",
        "True,False,True\nFALSE,TRUE,TRUE",
        "Table 2\nG =\n1 0 | 1\n------\n0 1 | 1",
        "n=3 k=2\n101\n011",
        "a,b,c\n1,0,1\n0,1,1",
        "row,c1,c2,c3\n1,1,0,1\n2,0,1,1",
        "index,0,1,2\n0,1,0,1\n1,0,1,1",
        "c1,c2,c3,Remarks\n1,0,1,checked\n0,1,1,from the paper",
        '[["1", "0", "1"], ["0", "1", "1"]]',
        "[[np.int64(1), np.int64(0), np.int64(1)], [np.int64(0), np.int64(1), np.int64(1)]]",
        "G = [1 0 1; ... the first row\n 0 1 1];",
        "G := ImmutableMatrix(2, [[1,0,1],[0,1,1]] * Z(2));",
        "1 0 1\n# the second row\n0 1 1",
        "r1,1,0,1\nr2,0,1,1",
        "Values,,\nc1,c2,c3\n-,-,-\n1,0,1\n0,1,1",
        ",,,\n,1,0,1\n,0,1,1",
        "   0  1  2\n0  1  0  1\n1  0  1  1\n\n[2 rows x 3 columns]",
        "/* G = [1 1];\n */\n[1 0 1]\n[0 1 1]\nTotal time: 0.01 seconds",
        "G = [1 0 1]\n    [0 1 1]",
        "(1 0 1)\n(0 1 1)",
        "[1, 0, 1],\n[0, 1, 1]",
        "((1, 0, 1), (0, 1, 1))",
        '["101", "011"]',
        '{"q": 2, "G": [[1, 0, 1], [0, 1, 1]]}',
        "G: list[list[int]] = [[1, 0, 1], [0, 1, 1]]",
        "GeneratorMatrix(C);\n[1 0 1]\n[0 1 1]",
        "Table 2: with n = 3\nMatrix(GF(2), 3, [1,0,1, 0,1,1]);",
        "Generator matrix of the [3, 2, 2] code:\n[[1,0,1],[0,1,1]]",
        "sage: G = matrix(GF(2), [[1,0,1],\n....: [0,1,1]])\nsage: G\n[1 0 1]\n[0 1 1]\nsage: G.rank()\n2",
        "gap> Display(GeneratorMat(C));\n 1 . 1\n . 1 1\ngap> ",
        ">> G\n\nG =\n\n  2×3 logical array\n\n   1   0   1\n   0   1   1\n\n>> ",
        "G = GF(2) array.\n\nArray elements =\n\n 1 0 1\n 0 1 1",
        "julia> G\n2×3 BitMatrix:\n 1  0  1\n 0  1  1",
        "2×3 SparseMatrixCSC{Int64, Int64} with 4 stored entries:\n 1  ⋅  1\n ⋅  1  1",
        "2×3 Matrix{UInt8}:\n 0x01  0x00  0x01\n 0x00  0x01  0x01",
        "G = Bool[1 0 1; 0 1 1]",
        "G = hcat([1, 0], [0, 1], [1, 1])",
        "In[1]:= G = {{1, 0, 1}, {0, 1, 1}}\n\nOut[1]= {{1, 0, 1}, {0, 1, 1}}",
        "(* G *) Transpose[{{1, 0}, {0, 1}, {1, 1}}] // MatrixForm",
        "clear all; clc\nn = 3; k = 2;\nG = gf([eye(k), [1; 1]]);%systematic\nd = gfweight(G)",
        "G = [1 0; 0 1; 1 1];\nG = G.';",
        "G = mod([3 0 -1; 2 1 1], 2);",
        "r = [1 0 1];\ns = [0 1 1];\nG = [r; s];",
        "G = reshape([1 0 0 1 1 1], 2, 3);",
        "G = np.array([1, 0, 1,\n 0, 1, 1]).reshape(2, 3)\nprint(G)",
        "G = np.hstack((np.eye(2, dtype=int), np.ones((2, 1)))) % 2",
        "G = np.array([[1, 0], [0, 1], [1, 1]]).T",
        "G = galois.GF(2)([[1, 0, 1], [0, 1, 1]])",
        "G = matrix(GF(2), 2, [1,0,1, 0,1,1])\nC = LinearCode(G)\nC.minimum_distance()",
        "G = MatrixSpace(GF(2), 2, 3)([1,0,1, 0,1,1])",
        "G := Matrix(GF(2), 3, [1,0,1, 0,1,1]);\nC := LinearCode(G);\nprint MinimumDistance(C);",
        "F := FiniteField(2);\nG := Matrix([[F | 1,0,1], [F | 0,1,1]]);",
        "C := LinearCode<GF(2), 3 |\n  [1,0,1],\n  [0,1,1]\n>;",
        "C := LinearCode(KMatrixSpace(GF(2), 2, 3) ! \\[1,0,1,0,1,1]);",
        'LoadPackage("guava");\nM := [[1,0,1],[0,1,1]]*Z(2);;\nC := GeneratorMatCode(M, GF(2));;\nDimension(C);',
        "G := TransposedMat(Z(2)^0 * [[1,0],[0,1],[1,1]]);",
        "G <- matrix(c(1, 0, 0, 1, 1, 1), nrow = 2)",
        "G <- rbind(c(1, 0, 1), c(0, 1, 1))",
        "$$G = \\left[\\begin{array}{cc|c} 1 & 0 & 1 \\\\ 0 & 1 & 1 \\end{array}\\right].$$",
        "3 2\n2 2\n1 1 2\n2 2\n1\n2\n1 2\n1 3\n2 3\n",
    ],
)
def test_one_matrix_in_many_forms(tmp_path, text):
    assert read(tmp_path, "G.txt", text, 2)[0] == M


@pytest.mark.parametrize(
    ("q", "text", "rows"),
    [
        (3, "G := Z(3)*[[1, 0], [2, 1]];", [[2, 0], [1, 2]]),
        (3, "G = [1 -1; 1 - 2 0];", [[1, 2], [2, 0]]),
        (3, "sign,c1,c2\n0,1,1\n1,2,0", [[0, 1, 1], [1, 2, 0]]),
        (3, "4,0,1\n0,1,1", [[1, 0, 1], [0, 1, 1]]),
        (3, "G = mod([-2^2 1], 3);", [[2, 1]]),
        (3, "G = -[1 2];", [[2, 1]]),
        (5, "0,1,2,3,4\n1,1,1,1,1", [[0, 1, 2, 3, 4], [1, 1, 1, 1, 1]]),
        (13, "01 10\n12 00", [[1, 10], [12, 0]]),
        (13, "10 11\n11 10", [[10, 11], [11, 10]]),
        (5, "%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 1\n2 1 3\n", [[0, 2], [3, 0]]),
        (4, "[ [ Z(2)^0, 0*Z(2) ] ]", [[1, 0]]),
        (4, "[  1 F.1]\n[F.1^2   0]", [[1, 2], [3, 0]]),
        (4, "F<u> := GF(2^2);\nG := Matrix(F, 1, 3, [1, u, u^2]);", [[1, 2, 3]]),
        (4, "F.<a> = GF(4)\nG = matrix(F, [[1, a], [a + 1, a**2]])", [[1, 2], [3, 3]]),
        (4, "LinearCode<GF(2, 2), 2 | [1, GF(2, 2).1]>;", [[1, 2]]),
        (4, "w := Z(4)^2;; G := [[w, w^2]];", [[3, 2]]),
        (4, "{{1, w}, {1 + w, w w}}", [[1, 2], [3, 3]]),
        (4, "1 w + 1\nw² (w + 1)*w", [[1, 3], [3, 1]]),
    ],
)
def test_entries(tmp_path, q, text, rows):
    assert read(tmp_path, "G.txt", text, q)[0] == rows


@pytest.mark.parametrize("style", ["poly", "power"])
@pytest.mark.parametrize("show", [str, repr])
def test_what_galois_prints_over_an_extension_field(tmp_path, style, show):
    rows = np.random.default_rng(0).integers(0, 9, (4, 14))
    with galois_field(9).repr(style):
        text = show(galois_field(9)(rows))
    assert read(tmp_path, "G.txt", text, 9, given=["α = w"])[0] == rows.tolist()


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("1 0l 1\n1 0 1 1\n0 1 1 0", 1, "`0l`"),
        ("row1: 1 0 1 1\n0 1 1 0", 1, "`row1:`"),
        ("O1011\n01101", 1, "`O1011`"),
        ("u,u,u\n1,0,1", 1, "unknown name `u`"),
        ("omega,omega^2\n1,0", 1, "unknown name `omega`"),
        (",1,0\n,0,1\n,1,1", 1, "missing"),
        ("1,0,1\n0,NaN,1", 2, "missing"),
        ("c1,c2,c3\n1,0\n0,1", 1, "3 headings, but 2 columns"),
        ("1,2,3,4\n1,0,1,1", 1, '"header"'),
        ("0,1,0\n1,0,1\n2,1,1\n3,0,0", 1, '"index"'),
        ("1,1,0\n2,0,1", 1, '"index"'),
        ("3 2\n1 0\n0 1\n1 1", 1, "give the shape"),
        ("2 3 2\n1 1 1\n2 3 1", 1, "%%MatrixMarket"),
        ("# G\n1 0\n0 1\n# H\n1 1\n0 1", 4, "second matrix"),
        ("A 2x4 matrix\n1 0 1\n0 1 1", 1, "declares 2 by 4"),
        ("0x1F\n0x0A", 1, '"numbers"'),
        ("G = [[1,0,1] [0,1,1]]", 1, "parts of one row"),
        ("G := [ [ Z(2)^0 Z(2)^0, 0*Z(2) ] ];", 1, "expected a comma"),
        ("G = [1 1 1];\nH = G';", 2, "more than one matrix"),
        ("G = [1 1];\nH = [G G];", 2, "more than one matrix"),
        ("G = [[w^{1, 2}, 1]]", 1, "not understood"),
        ("1100 110\n1010 101", 1, '"digits"'),
        ("1001\n101\n1", 1, '"digits"'),
        ("1.00101E+11\n1.10011E+11", 1, "rounded"),
        ("1 5.000000000000000000e-01", 1, "not a whole number"),
        ("[[1 0 1]\n ...\n [0 1 1]]", 2, "unsaid"),
        ("1 0 ... 1\n0 1 ... 1", 1, "unsaid"),
        ("3×3 Matrix{Int64}:\n 1 0 1\n 0 1 1", 1, "declares 3 by 3"),
        ("[3, 3, 1] Linear Code over GF(2)\nGenerator matrix:\n[1 0 1]\n[0 1 1]", 1, "declares 3 by 3"),
        ("Matrix(GF(2), 3, 2, [[1,0,1],[0,1,1]]);", 1, "declares 3 by 2"),
        ("LinearCode<GF(2), 4 | [[1,0,1],[0,1,1]]>;", 1, "declares any by 4"),
        ("Matrix(GF(2), 2, [1,0,1,0,1,1])", 1, "columns in Magma and the rows in Sage"),
        (" Columns 1 through 2\n1 0\n Columns 5 through 6\n0 1", 3, "not what this line says"),
        ("G =\n  1.0e+03 *\n 1 0\n 0 1", 2, "cannot read"),
        ("[1 0 1]\n[0 1 1]\n\n[1 1 1]\n[0 0 1]", 4, "second matrix"),
        ("G = [1 0];\nG = [1 1];", 2, "more than one matrix"),
        ("P = [1; 1];\nG = [eye(2) P];", 2, '"G"'),
        ("G = [1 0; 0 1];\nG(1, 2) = 1;", 2, "write the matrix out"),
        ("G = [1 0; 0 1];\nG = fliplr(G);", 2, "`fliplr`"),
        ("G = [1 0; 0 1];\nH = null(G);", 2, "`null`"),
        ("G = matrix(GF(2), [[1, 0], [0, 1]])\nG.swap_rows(0, 1)", 2, "swap_rows"),
        ("G := Matrix(GF(2), 1, 2, [1, 1]);\nC := Dual(LinearCode(G));", 2, "`Dual`"),
        ("C := Dual(LinearCode<GF(2), 2 | [1, 1]>);", 1, "`Dual`"),
        ("if false\nG = [1 0];\nend", 1, "may or may not"),
        ("G = np.array([[1, 0]] * 2)", 1, "`*`"),
        ("G = np.array([[1, 0], [0, 1]])[::-1]", 1, "unexpected `[`"),
        ("G = [1 0] + [0 1];", 1, "`+`"),
        ("G = [1:3; 1 1 1];", 1, "`:`"),
        ("G = [[1 0] [0 1]];", 1, "parts of one row"),
        ("G = [1 0; 0 1", 1, "never closed"),
        ("%{\nG = [1 0];", 1, "never ends"),
        ("__import__('os').system('true')\nG = [[1, open('x')]]", 2, "`open`"),
        ("%%MatrixMarket matrix coordinate integer general\n2 2 2\n1 1 1\n1 1 1\n", 4, "twice"),
        ("%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 1 1 1\n", 3, "expected"),
        ("%%MatrixMarket matrix coordinate integer general\n2 2 1\n3 1 1\n", 3, "against the shape"),
        ("%%MatrixMarket matrix coordinate integer general\n2 2 2\n1 1 1\n", 2, "declares 2 entries"),
        ("%%MatrixMarket matrix coordinate integer general\n99999 99999 0\n", 2, "at most"),
        ("%%MatrixMarket matrix coordinate integer general\n% Field: GF(4)\n1 1 1\n1 1 0\n", 2, "exponents"),
        ("3 2\n2 2\n1 1 2\n2 2\n1\n2\n1 2\n2 3\n1 3\n", 8, "two halves differ"),
        ("# name: G\n# type: sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 3\n1 1 1\n", 2, "full("),
    ],
)
def test_a_refusal_gives_the_line_and_the_cause(tmp_path, text, line, cause):
    with pytest.raises(InputError, match=f"G.txt, line {line}: .*{re.escape(cause)}"):
        read(tmp_path, "G.txt", text, 2)


@pytest.mark.parametrize(
    ("text", "words", "rows"),
    [
        ("120 1\n011 2", ["digits"], [[1, 2, 0, 1], [0, 1, 1, 2]]),
        ("10 11\n01 10", ["numbers"], [[1, 2], [1, 1]]),
        ("0,1,2,3\n1,1,1,1", ["no header"], [[0, 1, 2, 0], [1, 1, 1, 1]]),
        ("1 3\n1 2 0", ["header"], [[1, 2, 0]]),
        ("0,1\n1,1", ["header"], [[1, 1]]),
        ("0,1,2\n1,2,2", ["index"], [[1, 2], [2, 2]]),
        ("G = [1 1];\nH = [1 2];\nX = null(H);", ["H"], [[1, 2]]),
    ],
)
def test_words_that_say_what_was_meant(tmp_path, text, words, rows):
    assert read(tmp_path, "G.txt", text, 3, *words)[0] == rows


def test_a_doubt_that_was_settled_as_data_is_remarked_on(check, folder):
    (folder / "G.csv").write_text("0,1,2,3\n1,1,1,1")
    claim = {"given": ["F = GF(5)"], "then": ["rank(matrix(F, read_matrix('G.csv'))) == 2"]}
    assert "in G.csv, the first row counts from 0 to 3, and was read as data" in check(**claim)["remarks"][0]
    assert check(**claim | {"then": [claim["then"][0].replace("'G.csv'", "'G.csv', 'no header'")]})["remarks"] == []


@pytest.mark.parametrize(
    ("field", "text", "verdict"),
    [
        ("GF(2)", "G := Matrix(GF(3), 1, 2, [1, 2]);", "error"),
        ("GF(2)", "G := Matrix(Integers(4), 1, 2, [1, 2]);", "error"),
        ("GF(4)", "G := Matrix(GF(2), 1, 2, [1, 1]);", "proved"),
        ("GF(8, 'x^3 + x^2 + 1')", "F<a> := GF(8); G := Matrix(F, 1, 2, [1, a]);", "error"),
        ("GF(8, 'x^3 + x + 1')", "F<a> := GF(8); G := Matrix(F, 1, 2, [1, a]);", "proved"),
    ],
)
def test_the_field_of_the_file_must_be_the_claims(check, folder, field, text, verdict):
    (folder / "G.m").write_text(text)
    given = [f"F = {field}", *["a = gen(F)"] * ("x" in field)]
    assert check(given=given, then=["rank(matrix(F, read_matrix('G.m'))) == 1"])["verdict"] == verdict


def test_entries_can_use_the_parameters_and_loops_of_their_line(check, folder):
    (folder / "G.csv").write_text("t,t^2\n1,t")
    claim = {"define": ["G(t) = read_matrix('G.csv')"], "then": ["[read_matrix('G.csv') for t in 3..3] == [G(3)]"]}
    assert check(**claim | {"then": [*claim["then"], "G(3) == [[3, 9], [1, 3]]"]})["verdict"] == "proved"


@pytest.mark.parametrize(("headings", "remarks"), [("c1,c2,c3", 0), ("c3,c2,c1", 1)])
def test_headings_that_are_out_of_order_are_remarked_on(tmp_path, headings, remarks):
    rows, account = read(tmp_path, "G.csv", f"{headings}\n1,0,1\n0,1,1", 2)
    assert (rows, len(account.remarks)) == (M, remarks)


def test_a_pickle_is_never_loaded(tmp_path):
    class Marker:
        def __reduce__(self):
            return (tmp_path / "loaded").touch, ()

    np.save(buffer := io.BytesIO(), np.array([[Marker()]]), allow_pickle=True)
    with pytest.raises(InputError, match="never loaded"):
        read(tmp_path, "G.npy", buffer.getvalue(), 2)
    assert not (tmp_path / "loaded").exists()


def test_workbooks(tmp_path):
    def content(**sheets):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(buffer := io.BytesIO())
        return buffer.getvalue()

    notes = [["Notes"], ["From table", 2, "of the paper"]]
    assert read(tmp_path, "G.xlsx", content(notes=notes, G=[[None, *row] for row in M]), 2)[0] == M
    assert read(tmp_path, "G.xlsx", content(G=[[1, 1]], H=M), 2, "H")[0] == M
    for sheets, cause in [({"G": [[1, 1]], "H": M}, "more than one"), ({"G": [[1, 0, "=A1"]]}, "no saved value")]:
        with pytest.raises(InputError, match=cause):
            read(tmp_path, "G.xlsx", content(**sheets), 2)


def test_a_long_row_is_read_like_a_short_one(tmp_path):
    rows = np.random.default_rng(0).integers(-4, 5, (3, 700))
    np.save(buffer := io.BytesIO(), rows)
    assert read(tmp_path, "G.npy", buffer.getvalue(), 5)[0] == (rows % 5).tolist()
