"""Mathematics as people paste it, and matrix files as their tools write them."""

import pytest

SETUP = ['F = GF(4, "x² + x + 1")', "α = gen(F)", "D = var(F)", "G0 = 3"]
HAMMING = [[1, 0, 0, 1, 1], [0, 1, 0, 1, 0], [0, 0, 1, 0, 1]]


@pytest.mark.parametrize(
    "line",
    [
        "α² = α + 1",
        "alpha⁻¹ = α^{2}",
        "3 ≥ 2 ≠ 1 − 2·3 ≤ G₀",
        "5D^2 = D**2 and 2(1 + 2) = 6",
        "(1 + α)D = α²D and αD ∈ polys(F, 1)",
        r"matrix(F, \begin{bmatrix} 1 & \alpha^{2} D \\ 0 & (1+\alpha)D \end{bmatrix}) = [[1, α^2*D], [0, α^2*D]]",
        r"\begin{pmatrix} 1 & 2 \\ 3 & 4 \\ \end{pmatrix} = [[1, 2], [3, 4]]",
        r"\left[\begin{array}{r|r} 1 & -2 \\ \hline 3 & 4 \end{array}\right] = [[1, -2], [3, 4]]",
        "'≥ 5D' != '>= 5*D' and “a” = 'a'",
    ],
)
def test_pasted_forms_mean_what_they_say(check, line):
    report = check(given=SETUP, then=[line, f"not ({line})"])
    assert [step["verdict"] for step in report["steps"]] == ["proved", "refuted"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1/2D = 0", "above or below the division"),
        ("(1 + D)(1 + D) = 1 + D", "side by side are ambiguous"),
        ("D(1 + D) = 1 + D", "for a product write `D*(...)`"),
        (r"\begin{bmatrix} 1 & \dots & 1 \end{bmatrix} = 0", "leaves entries unsaid"),
        (r"\begin{bmatrix} 1 & \\ 0 & 1 \end{bmatrix} = 0", "empty entry"),
    ],
)
def test_ambiguous_forms_are_refused(check, line, cause):
    assert cause in check(given=SETUP, then=[line])["message"]


def rows(separator, prefix="", suffix="", between="\n"):
    return between.join(prefix + separator.join(map(str, row)) + suffix for row in HAMMING)


@pytest.mark.parametrize(
    "text",
    [
        rows(","),
        rows(";"),
        rows("\t"),
        rows("  ", prefix=" "),
        rows(""),
        rows('","', prefix='"', suffix='"'),
        "A [5, 3] code, table 2,,,\n\n" + rows(",", suffix=",", between="\n,,,,\n") + "\n\n",
        "sep=;\nc1;c2;c3;c4;c5\n" + rows(";"),
        "# from GAP\nG := [ " + rows(", ", "[ ", " ]", ",\n").replace("0", "0*Z(2)").replace("1", "Z(2)^0") + " ];",
        "G := Matrix(GF(2), 3, 5, [" + rows(",", between=",\n") + "]);",
        "G := KMatrixSpace(GF(2), 3, 5)![" + rows(",", between=",") + "];",
        rows(" ", "[", "]"),
        "% a comment\nG = [" + rows(" ", between="; ...\n") + "];",
        "G = [\n" + rows(", ") + "\n];",
    ],
)
@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_matrix_files(check, folder, text, encoding, newline):
    (folder / "G.txt").write_bytes(text.replace("\n", newline).encode(encoding))
    report = check(given=["G = matrix(GF(2), read_matrix('G.txt'))"], then=[f"G == {HAMMING}"])
    assert report["verdict"] == "proved", report["message"]


def test_gap_elements_of_an_extension_field(check, folder):
    (folder / "G.g").write_text("[ [ Z(2)^0, Z(2^2), Z(2^2)^2, 0*Z(2) ] ]")
    assert check(given=SETUP, then=["matrix(F, read_matrix('G.g')) == [[1, α, α + 1, 0]]"])["verdict"] == "proved"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,0,1\n0,1", "row 2 has 2 entries"),
        ("1,,1\n0,1,1", "cannot read the entry"),
        ("120\n011", "digits run together"),
        ("1,0,b\n0,1,1", "unknown name `b`"),
        ("just a title", "holds no matrix"),
        ("#DIV/0!,0,1\n0,1,1\n1,1,0", "spreadsheet error `#DIV/0!`"),
        ("1 0 #N/A\n0 1 #N/A", "spreadsheet error `#N/A`"),
        ("1,inf,1\n0,1,1", "not an infinity"),
    ],
)
def test_bad_matrix_files(check, folder, text, cause):
    (folder / "G.csv").write_text(text)
    assert cause in check(then=["rank(matrix(GF(3), read_matrix('G.csv'))) == 2"])["message"]


def test_a_claim_reads_only_under_its_own_folder(check, folder, tmp_path):
    (tmp_path / "outside.csv").write_text("1,1")
    (folder / "link.csv").symlink_to(tmp_path / "outside.csv")
    for name in ("../outside.csv", tmp_path / "outside.csv", "link.csv"):
        assert "only files under its own folder" in check(then=[f"read_matrix('{name}') == [[1, 1]]"])["message"]
