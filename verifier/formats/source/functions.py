"""The functions that a source file may use to build its matrix."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from verifier.errors import InputError
from verifier.formats.model import Ring, Row
from verifier.formats.source import values
from verifier.formats.source.dialects import JULIA, MAGMA, MATLAB, SAGE, Dialect, R
from verifier.formats.source.values import Array, Domain, Scalar, Value, array, integer

_HARMLESS_KEYWORDS = ("dtype", "sparse", "repr", "display", "compile", "immutable", "name", "names", "copy", "data")


@dataclass
class Call:
    name: str
    arguments: list[Value]
    keywords: dict[str, Value]
    line: int
    dialect: Dialect

    def take_ring(self) -> Ring | None:
        """Takes out the arguments that name a ring, and the name that GUAVA gives a code."""

        def is_taken(value: Value) -> bool:
            return values.names_a_ring(value) or (isinstance(value, str) and self.name.endswith(("Code", "Ring")))

        named = list(filter(is_taken, self.arguments))
        self.arguments = [each for each in self.arguments if not is_taken(each)]
        return next((each.ring for each in named if isinstance(each, Domain)), None)

    def size(self, *names: str) -> int | None:
        given = [self.keywords.pop(name) for name in names if name in self.keywords]
        return integer(given[0]) if given else None

    def exactly(self, *counts: int) -> list[Value]:
        if len(self.arguments) not in counts:
            raise InputError(f"`{self.name}` is not understood with these arguments")
        return self.arguments


Function = Callable[[Call], Value]
_FUNCTIONS: dict[str, Function] = {}


def is_known(name: str) -> bool:
    return name in _FUNCTIONS or bool(re.fullmatch(r"GF_?\d+", name))


def called(call: Call) -> Value:
    result = _FUNCTIONS.get(call.name, _unchanged)(call)
    for keyword in call.keywords:
        if keyword not in _HARMLESS_KEYWORDS:
            raise InputError(f"`{keyword}=` in `{call.name}` is not understood")
    return result


def _named(names: str) -> Callable[[Function], Function]:
    def declare(function: Function) -> Function:
        _FUNCTIONS.update(dict.fromkeys(names.split(), function))
        return function

    return declare


@_named("GF FiniteField GaloisField Field")
def _field(call: Call) -> Value:
    """In galois, the same name also wraps an array."""
    modulus = call.keywords.pop("modulus", None) or call.keywords.pop("irreducible_poly", None)
    order = call.size("order")
    if call.arguments and isinstance(call.arguments[0], Array):
        return values.over(array(call.exactly(1)[0]), Ring(order) if order else None)
    sizes = [integer(each) for each in call.arguments if not isinstance(each, str)] or [order or 0]
    if len(sizes) > 2 or sizes[0] < 2 or not 0 < sizes[-1] ** (len(sizes) - 1) < 100:
        raise InputError(f"`{call.name}` is not understood with these arguments")
    text = modulus.text if isinstance(modulus, Scalar) else modulus
    if not isinstance(text, str | None) or (text and "^" not in text and "**" not in text):
        raise InputError("write the modulus as a polynomial")
    return Domain(Ring(sizes[0] ** [*sizes, 1][1], modulus=text))


@_named("Integers IntegerRing Zmod ZmodnZ IntegerModRing ResidueClassRing Rationals")
def _integers(call: Call) -> Value:
    return Domain(Ring(integer(call.exactly(1)[0]), is_field=False) if call.arguments else None)


@_named("PolynomialRing")
def _polynomials(call: Call) -> Value:
    return Domain(call.take_ring(), is_polynomials=True)


@_named("KMatrixSpace RMatrixSpace MatrixSpace MatrixAlgebra MatrixRing matrix_space")
def _space(call: Call) -> Value:
    ring = call.take_ring()
    sizes = list(map(integer, call.exactly(1, 2)))
    return Domain(ring, shape=(sizes[0], sizes[-1]))


@_named("One Zero")
def _unit(call: Call) -> Value:
    call.exactly(1)
    return Scalar(str(int(call.name == "One")), call.take_ring(), is_one=call.name == "One")


@_named("ZmodpZObj ZmodnZObj")
def _residue(call: Call) -> Value:
    residue, modulus = map(integer, call.exactly(2))
    return Scalar(str(residue), Ring(modulus, is_field=False))


@_named(
    "array asarray mat tensor vector Vector DataFrame ImmutableMatrix ImmutableDenseMatrix csr_matrix csc_matrix "
    "csr_array csc_array logical double single int8 int16 int32 int64 uint8 uint16 uint32 uint64 sparse full "
    "BitMatrix Int Bool UInt8 Int8 Int64 MatrixForm TableForm LinearCode GeneratorMatCode CheckMatCode "
    "change_ring astype toarray tolist"
)
def _unchanged(call: Call) -> Value:
    ring = call.take_ring()
    if call.name == "ImmutableMatrix" and len(call.arguments) == 2:
        ring = Ring(integer(call.arguments.pop(0)))
    (value,) = call.exactly(1)
    is_number = isinstance(value, Scalar) and "int" in call.name and value.integer is not None
    return value if is_number else values.over(array(value), ring)


@_named("gf")
def _matlab_field(call: Call) -> Value:
    """The entries stay the integers that `from_ints` reads."""
    matrix, *field_sizes = call.exactly(1, 2, 3)
    degree, *polynomial = [*map(integer, field_sizes)] or [1]
    bits = [f"x^{i}" for each in polynomial for i in range(each.bit_length()) if each >> i & 1]
    return values.over(array(matrix), Ring(2 ** min(max(degree, 1), 64), modulus=" + ".join(bits[::-1]) or None))


@_named("Matrix matrix")
def _matrix(call: Call) -> Value:
    ring, by_row = call.take_ring(), call.keywords.pop("byrow", Scalar("F"))
    height, width = call.size("nrows", "nrow"), call.size("ncols", "ncol")
    lists = [each for each in call.arguments if isinstance(each, Array)]
    sizes = [integer(each) for each in call.arguments if not isinstance(each, Array)]
    if (
        len(lists) != 1
        or len(sizes) > 2
        or not isinstance(by_row, Scalar)
        or by_row.text not in ("T", "TRUE", "F", "FALSE")
    ):
        raise InputError(f"`{call.name}` is not understood with these arguments")
    if len(sizes) == 1 and call.dialect not in (SAGE, R):
        if call.dialect is not MAGMA and call.name == "Matrix" and len(lists[0].cells) != sizes[0] ** 2:
            raise InputError(f"{sizes[0]} counts the columns in Magma and the rows in Sage; give both numbers")
        height, width = (None, sizes[0]) if call.dialect is MAGMA else (sizes[0], width)
    elif sizes:
        height, width = sizes[0], [*sizes, width][1]
    if height is None and width is None and call.dialect is not R:
        return values.over(lists[0], ring)
    return values.over(values.shaped(lists[0], height, width, call.dialect is R and by_row.text[0] == "F"), ring)


@_named("reshape")
def _reshape(call: Call) -> Value:
    """NumPy fills by rows; MATLAB and Julia by columns."""
    matrix, *given = call.arguments or [""]
    texts = [text for each in given for text in (each.cells if isinstance(each, Array) else [str(integer(each))])]
    if len(texts) != 2:
        raise InputError("`reshape` needs two sizes")
    height, width = (None if text == "-1" else integer(Scalar(text)) for text in texts)
    by_column = call.dialect.has_blocks
    return values.shaped(values.flattened(array(matrix), by_column), height, width, by_column)


@_named("structure")
def _structure(call: Call) -> Value:
    """What R's `dput` writes."""
    sizes = call.keywords.pop("dim", None) or call.keywords.pop(".Dim", "")
    height, width = (integer(Scalar(text)) for text in [*array(sizes).cells, "", ""][: max(2, len(array(sizes).cells))])
    return values.shaped(array(call.exactly(1)[0]), height, width, by_column=True)


@_named("c")
def _combine(call: Call) -> Value:
    scalars = [each.text for each in call.arguments if isinstance(each, Scalar)]
    call.exactly(len(scalars))
    return Array([Row(call.line, scalars)], is_flat=True)


@_named("Transpose transpose TransposedMat permutedims t")
def transpose(call: Call) -> Value:
    matrix = array(call.exactly(1)[0])
    if matrix.is_flat and call.dialect in (JULIA, R):
        return replace(matrix, is_flat=False)
    if matrix.is_flat and not call.dialect.has_blocks:
        raise InputError("a flat list has no transpose; write a list of rows")
    return values.transposed(matrix)


@_named("eye identity identity_matrix IdentityMat IdentityMatrix ones zeros zero_matrix ZeroMatrix NullMat")
def _constant(call: Call) -> Value:
    ring = call.take_ring()
    sizes = [size for each in call.arguments for size in _sizes(each)]
    is_identity = "eye" in call.name or "dentity" in call.name
    # `ones(3)` is square in MATLAB, and a vector elsewhere.
    if not 0 < len(sizes) < 3 or (len(sizes) == 1 and not is_identity and call.dialect is not MATLAB):
        raise InputError(f"`{call.name}` needs the numbers of rows and of columns")
    rest = "1" if call.name == "ones" else "0"
    return values.over(values.filled(call.line, sizes[0], sizes[-1], "1" if is_identity else rest, rest), ring)


def _sizes(value: Value) -> list[int]:
    return [integer(Scalar(text)) for text in value.cells] if isinstance(value, Array) else [integer(value)]


@_named("hstack horzcat hcat cbind HorizontalJoin augment")
def _side_by_side(call: Call) -> Value:
    return values.side_by_side(_blocks(call))


@_named("vstack vertcat vcat rbind VerticalJoin stack")
def _stacked(call: Call) -> Value:
    return values.stacked(_blocks(call))


def _blocks(call: Call) -> list[Array]:
    takes_columns = call.name in ("cbind", "hcat", "vcat", "augment")
    return [values.transposed(part) if takes_columns and part.is_flat else part for part in map(array, call.arguments)]


@_named("mod Mod")
def _mod(call: Call) -> Value:
    matrix, modulus = call.exactly(2)
    return values.reduced(array(matrix), integer(modulus))
