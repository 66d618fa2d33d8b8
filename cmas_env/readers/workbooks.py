"""The cells of a workbook's sheets."""

import io
import re
import zipfile
from typing import Any

from ..errors import InputError, unknown

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_LARGEST_UNPACKED = 2 << 30
_MOST_CELLS = 50_000_000
_EXTENT = re.compile(rb'<dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')


def filled_sheets(content: bytes, sheet: str | None = None) -> dict[str, Any]:
    """The sheets that have content, by name, as python-calamine gives them."""
    import python_calamine

    try:
        _check_unpacked_size(content)
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [name for name in book.sheet_names if sheet in (None, name)]
        filled = {name: page for name in names if (page := book.get_sheet_by_name(name)).height}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged archive fails in many ways
        raise InputError(
            f"it is no workbook that can be read ({error}); save the sheet as CSV"
        ) from None
    if not names:
        raise unknown("sheet", sheet, book.sheet_names)
    return filled


def _check_unpacked_size(content: bytes) -> None:
    if not content.startswith(WORKBOOK_MARKS[0]):
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > _LARGEST_UNPACKED:
            raise InputError(f"unpacked, it passes the limit of {_LARGEST_UNPACKED >> 30} GB")
        for name in (name for name in archive.namelist() if name.startswith("xl/worksheets/s")):
            with archive.open(name) as member:
                extent = _EXTENT.search(member.read(2000))
            letters, rows = extent.groups() if extent else (b"", b"0")
            columns = sum((letter - 64) * 26**at for at, letter in enumerate(letters[::-1]))
            if columns * int(rows) > _MOST_CELLS:
                raise InputError(f"a sheet spans more than the limit of {_MOST_CELLS:,} cells")
