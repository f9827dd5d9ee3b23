"""The worksheets of .xls, .xlsb and .ods files as grids."""

import datetime
from collections.abc import Sequence
from pathlib import Path

from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from xl_demog.errors import FileError
from xl_demog.functions.cells import Cell
from xl_demog.tables.grid import Grid, require_size

# An .xlsx with a password is kept in the container of an .xls, under this name.
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def read_other_workbook(path: Path, name: str, sheets: Sequence[str] = ()) -> list[Grid]:
    """The visible worksheets, and the hidden ones that are named in `sheets`."""
    grids = []
    try:
        # Given a path, the library would trust its suffix.
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            for tab in book.sheets_metadata:
                is_wanted = tab.visible == SheetVisibleEnum.Visible or tab.name in sheets
                if is_wanted and tab.typ == SheetTypeEnum.WorkSheet:
                    sheet = book.get_sheet_by_name(tab.name)
                    last_row, last_column = sheet.end or (0, 0)
                    require_size(name, last_row + 1, (last_row + 1) * (last_column + 1))
                    rows = sheet.to_python(skip_empty_area=False)
                    cells = [list(map(_as_seen, row)) for row in rows]
                    grids.append(Grid(name, cells, tab.name, hides_superscripts=True))
    except CalamineError as error:
        is_locked = isinstance(error, PasswordError) or _ENCRYPTED in path.read_bytes()
        key = "password" if is_locked else "bad_workbook"
        raise FileError(f"table_files.error.{key}", path=name) from error
    return grids


def _as_seen(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, datetime.datetime):
        return value.date()
    return value if isinstance(value, datetime.date) else str(value).strip()
