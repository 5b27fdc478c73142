"""Reading the sheets of xlsx, xls and ods files as text."""

import io
from datetime import datetime, timedelta

from generator.errors import FlechaError
from generator.tables.table import Row


def read_workbook(data: bytes) -> dict[str, list[Row]]:
    """The visible sheets, by name."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {
            sheet.name: book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in book.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible
        }
    except CalamineError:
        raise FlechaError(
            "cannot be opened as a spreadsheet: it is damaged, or has a password. "
            "Save it again as .xlsx or CSV, with no password."
        ) from None
    return {
        name: [Row(line, [_text(cell) for cell in cells]) for line, cells in enumerate(rows, 1)]
        for name, rows in sheets.items()
    }


def _text(cell: object) -> str:
    if isinstance(cell, float):
        # A spreadsheet keeps 15 figures; what follows them is binary noise.
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e15 else f"{cell:.15g}"
    if isinstance(cell, datetime):
        return (cell + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return str(cell)
