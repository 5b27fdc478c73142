"""Finding the tables in a file, whatever saved it."""

import io
import re
import unicodedata
import zlib
from collections.abc import Callable, Sequence
from pathlib import Path, PurePosixPath
from zipfile import BadZipFile, ZipFile

from generator.errors import FlechaError, located
from generator.files import read_bytes
from generator.tables.cell_formats import with_cells_as_shown
from generator.tables.delimited import SEPARATORS, first_rows, refuse_overflow, split_rows
from generator.tables.encoding import decode
from generator.tables.table import Row, Table
from generator.tables.workbook import read_workbook
from generator.tables.writing import unguarded

HeaderScore = Callable[[Sequence[str]], int]
"""How many of a row's cells are headings that the caller knows; 0 for a row that is no header."""

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_HEADER_DEPTH = 40
_LARGEST_UNZIPPED = 300_000_000
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")
_PADDING = " \t\r\n\0\x1a\xa0\u2007\u202f\u3000\u200b\u200e\u200f\u2060\ufeff"


def read_tables(path: Path, score: HeaderScore, wanted: str) -> list[Table]:
    """Every sheet or zipped file with a header that `score` knows, and at least one.

    `wanted` ends the sentence "It needs ..." for a file that has none.
    """
    with located(path):
        tables = _tables(read_bytes(path), str(path), score)
        if not tables:
            raise FlechaError(f"has no header row that Flecha knows. It needs {wanted}.")
    return tables


def is_text(data: bytes) -> bool:
    return not data.startswith((_ZIP, _OLD_EXCEL))


def find_separator(text: str, score: HeaderScore) -> str:
    """The one that gives the best header and, among equals, splits no row beyond it."""

    def merit(separator: str) -> tuple[int, bool, int]:
        rows = first_rows(text, separator, _HEADER_DEPTH)
        index = _header_index(rows, score)
        if index is None:
            return 0, False, 0
        header = rows[index].cells
        fits = all(len(row.cells) <= len(header) for row in rows[index:])
        return score(header), fits, len(header)

    return max(SEPARATORS, key=merit)


def _tables(data: bytes, file: str, score: HeaderScore, zipped: bool = False) -> list[Table]:
    if is_text(data):
        return _text_tables(decode(data)[0].lstrip("\ufeff"), file, score)
    if data.startswith(_ZIP):
        try:
            with ZipFile(io.BytesIO(data)) as archive:
                if sum(entry.file_size for entry in archive.infolist()) > _LARGEST_UNZIPPED:
                    raise FlechaError("is too large once unzipped. Save the table alone as CSV.")
                if {"[Content_Types].xml", "content.xml", "xl/workbook.xml"}.isdisjoint(
                    archive.namelist()
                ):
                    return [] if zipped else _zipped_tables(archive, file, score)
                data = with_cells_as_shown(archive)
        except (BadZipFile, RuntimeError, EOFError, ValueError, zlib.error):
            raise FlechaError(
                "is damaged, or has a password. Download or save it again, with no password."
            ) from None
    sheets = read_workbook(data)
    return [
        table
        for name, rows in sheets.items()
        for table in _sheet_tables(_tidy(rows), file, name if len(sheets) > 1 else "", score)
    ]


def _zipped_tables(archive: ZipFile, file: str, score: HeaderScore) -> list[Table]:
    tables = []
    for name in sorted(archive.namelist()):
        entry = PurePosixPath(name)
        if entry.suffix.lower() in _TABLE_SUFFIXES and not entry.name.startswith((".", "~$")):
            with located(f"{file}/{entry.name}"):
                tables += _tables(archive.read(name), f"{file}/{entry.name}", score, zipped=True)
    return tables


def _text_tables(text: str, file: str, score: HeaderScore) -> list[Table]:
    # A spreadsheet that expects semicolons leaves a comma-separated file in its first column,
    # and saves it with the header in quotes or with semicolons after it.
    packed = re.match(r'("[^"\r\n]+";*|[^";\r\n]+;+)[\r\n]', text)
    if packed and _is_packed([packed[1].strip('";')], score):
        return _sheet_tables(_tidy(split_rows(text, ";")), file, "", score)
    separator = find_separator(text, score)
    rows = _tidy(split_rows(text, separator))
    index = _header_index(rows, score)
    if index is None:
        return []
    refuse_overflow(rows[index + 1 :], len(rows[index].cells), separator)
    return [_table(rows[index:], file, "")]


def _sheet_tables(rows: list[Row], file: str, sheet: str, score: HeaderScore) -> list[Table]:
    if rows and _is_packed(rows[0].cells, score):
        rows = _tidy([_unpacked(row) for row in rows])
        refuse_overflow(rows[1:], len(rows[0].cells), ",")
    index = _header_index(rows, score)
    return [] if index is None else [_table(rows[index:], file, sheet)]


def _is_packed(cells: list[str], score: HeaderScore) -> bool:
    """Whether a whole comma-separated header stands in one cell."""
    return not any(cells[1:]) and "," in cells[0] and score(cells[0].split(",")) > 1


def _unpacked(row: Row) -> Row:
    if not any(row.cells[1:]):
        return Row(row.line, [c for part in first_rows(row.cells[0], ",", 1) for c in part.cells])
    if "," in row.cells[0]:
        raise FlechaError(
            "the headings are all in the first column, so the cells beside it have none. "
            "Split that column at its commas (Data, Text to Columns) before filling it in.",
            place=f"line {row.line}",
        )
    return row


def _tidy(rows: list[Row]) -> list[Row]:
    """Trimmed cells, without empty rows and comment lines."""
    trimmed = (Row(line, [_trimmed(cell) for cell in cells]) for line, cells in rows)
    return [
        row for row in trimmed if any(row.cells) and not re.match(r"#\s+\S+\s+\S|```", row.cells[0])
    ]


def _trimmed(cell: str) -> str:
    text = unguarded(cell.strip(_PADDING))
    if text.startswith('="') and text.endswith('"') and text.count('"') == 2:
        return text[2:-1]  # How exports keep an id's zeros from Excel.
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def _header_index(rows: list[Row], score: HeaderScore) -> int | None:
    # A title such as "Students" is a known heading too, but stands alone in its row.
    scores = [(score(row.cells), sum(map(bool, row.cells)) > 1) for row in rows[:_HEADER_DEPTH]]
    best = max(scores, default=(0, False))
    return scores.index(best) if best[0] else None


def _table(rows: list[Row], file: str, sheet: str) -> Table:
    header = rows[0].cells
    width = len(header)
    body = [Row(line, (cells + [""] * width)[:width]) for line, cells in rows[1:]]
    return Table(file, header, [row for row in body if row.cells != header], rows[0].line, sheet)
