"""NumPy's .npy. A pickle is never loaded."""

import io
import math
import warnings
from tokenize import TokenError

import numpy as np

from verifier.formats.model import Found, Refusal, check_size, of_integers
from verifier.formats.setting import Setting

MAGIC = b"\x93NUMPY"


def read(content: bytes, setting: Setting) -> list[Found]:
    with warnings.catch_warnings(action="ignore"):
        return [of_integers("NumPy's .npy", _rows(content))]


def _rows(content: bytes) -> list[list[int]]:
    stream = io.BytesIO(content)
    try:
        is_first = np.lib.format.read_magic(stream) == (1, 0)
        header = np.lib.format.read_array_header_1_0 if is_first else np.lib.format.read_array_header_2_0
        shape, _, dtype = header(stream)
    except (ValueError, TypeError, SyntaxError, TokenError) as error:
        raise Refusal(0, f"its header is damaged ({str(error)[:60]}); save it again with `numpy.save`") from None
    if dtype.kind not in "biuf":
        kind = "pickled objects, which are never loaded" if dtype.hasobject else f"values of type {dtype}"
        raise Refusal(0, f"it holds {kind}; save `array.astype(int)`")
    if len(shape) not in (1, 2):
        raise Refusal(0, f"its array has {len(shape)} axes; save one with two")
    check_size(0, *(1, *shape)[-2:])
    if (size := len(content) - stream.tell()) != math.prod(shape) * dtype.itemsize:
        raise Refusal(0, f"its {size} bytes of data do not fill the shape {shape}; save one array in the file")
    try:
        array = np.atleast_2d(np.load(io.BytesIO(content), allow_pickle=False))
    except ValueError as error:
        raise Refusal(0, f"{error}; save it again with `numpy.save`") from None
    if dtype.kind == "f":
        is_whole = (array == np.round(array)) & (np.abs(array) <= 2.0 ** np.finfo(dtype).nmant)
        for row, column in np.argwhere(~is_whole)[:1]:
            place = f"row {row + 1}, column {column + 1}"
            raise Refusal(0, f"the entry {array[row, column]} in {place} is not exactly a whole number; save integers")
    return [list(map(int, row)) for row in array.tolist()]
