"""Workbooks, read by openpyxl. A line is a row of the sheet."""

import io
import warnings
import zipfile
from typing import Any

from verifier.formats.entries import is_entry
from verifier.formats.model import Found, Refusal, Row
from verifier.formats.setting import Setting
from verifier.formats.tables import from_grid
from verifier.language.values import MAX_ITEMS

MAGIC = b"PK\x03\x04"
_MAX_UNPACKED_BYTES = 64 << 20


def read(content: bytes, setting: Setting) -> list[Found]:
    """A sheet with no row of entries holds notes, and no matrix."""
    try:
        sheets = _sheets(content)
    except Refusal:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML libraries raise.
        cause = f"{type(error).__name__}: {error}"[:80]
        raise Refusal(0, f"this is not a whole .xlsx workbook ({cause}); save it again, or as CSV") from None
    with_entries = [name for name, grid in sheets.items() if _has_row_of_entries(grid, setting)]
    found = []
    for name in [setting.chosen] if setting.chosen in sheets else with_entries or list(sheets)[:1]:
        assert name is not None
        found.append(from_grid(f"the sheet {name} of a workbook", sheets[name], setting, may_be_indented=True))
        found[-1].name = name
    return found


def _has_row_of_entries(grid: list[Row], setting: Setting) -> bool:
    filled = ([cell for cell in row.cells if cell] for row in grid)
    return any(2 * sum(is_entry(cell, setting) for cell in cells) > len(cells) for cells in filled)


def _sheets(content: bytes) -> dict[str, list[Row]]:
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > _MAX_UNPACKED_BYTES:
            raise Refusal(0, f"a workbook may unpack to at most {_MAX_UNPACKED_BYTES:,} bytes")
        if any(name.endswith(".npy") for name in archive.namelist()):
            raise Refusal(0, "an .npz archive is not read; save the one matrix with `numpy.save`")
    with warnings.catch_warnings(action="ignore"):
        values, formulas = (
            load_workbook(io.BytesIO(content), read_only=True, data_only=only) for only in (True, False)
        )
        return {sheet.title: _grid(sheet, formulas[sheet.title]) for sheet in values.worksheets}


def _grid(values: Any, formulas: Any) -> list[Row]:
    # The size that a sheet declares is often wrong, and openpyxl would stop at it.
    values.reset_dimensions()
    formulas.reset_dimensions()
    grid, count = [], 0
    for line, (shown, written) in enumerate(zip(values.values, formulas.values, strict=True), 1):
        if (count := count + len(shown) + 1) > MAX_ITEMS:
            raise Refusal(line, f"a sheet may have at most {MAX_ITEMS:,} cells")
        if any(value is None and formula is not None for value, formula in zip(shown, written, strict=True)):
            raise Refusal(line, "a formula here has no saved value; open the workbook in a spreadsheet and save it")
        grid.append(Row(line, [_cell(value) for value in shown]))
    return grid


def _cell(value: object) -> str:
    """A float goes by its exponent form, which must be a whole number."""
    return "" if value is None else f"{value:.16e}" if isinstance(value, float) else str(value).strip()
