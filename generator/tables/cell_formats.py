"""Keeping what a cell shows where its stored value says something else.

The workbook reader gives values only: 12.5% as 0.125, the id 00429 as 429, and an error or an
uncalculated formula as nothing. Such cells are turned into text before it sees them.
"""

import io
import re
from zipfile import ZipFile

from generator.errors import FlechaError

_MOST_CELLS = 20_000_000
_BUILT_IN = {"9": "0%", "10": "0.00%"}
_CELL = re.compile(r"<c\b([^<>]*)(?<!/)>((?:(?!<c\b).)*?)</c>", re.DOTALL)
_FILLED = re.compile(r'<c\b[^<>]*?\br="([A-Z]{1,3})(\d{1,20})"[^<>]*(?<!/)><[^/]')
_ODS_PERCENT = re.compile(r'office:value-type="percentage"([^<>]*?)office:value="([-+.\deE]+)"')
_NUMBER = re.compile(r"-?\d+(\.\d+)?([eE][-+]?\d+)?")


def with_cells_as_shown(archive: ZipFile) -> bytes:
    parts = {name: archive.read(name) for name in archive.namelist()}
    formats = _formats(parts.get("xl/styles.xml", b"").decode(errors="replace"))
    result = io.BytesIO()
    with ZipFile(result, "w") as rewritten:
        for name, content in parts.items():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                content = _xlsx_sheet(content.decode(errors="replace"), formats).encode()
            elif name == "content.xml":
                content = _ODS_PERCENT.sub(_ods_percent, content.decode(errors="replace")).encode()
            rewritten.writestr(name, content)
    return result.getvalue()


def _formats(styles: str) -> dict[str, str]:
    """The percent and zero-padded number formats, by style number."""
    codes = _BUILT_IN | {
        _attribute(tag, "numFmtId"): _attribute(tag, "formatCode")
        for tag in re.findall(r"<numFmt\b[^<>]*>", styles)
    }
    cell_styles = styles.partition("<cellXfs")[2].partition("</cellXfs>")[0]
    used = [codes.get(_attribute(t, "numFmtId"), "") for t in re.findall("<xf[^<>]*>", cell_styles)]
    return {str(n): code for n, code in enumerate(used) if re.fullmatch(r"[0#.,]+ ?%|00+", code)}


def _xlsx_sheet(sheet: str, formats: dict[str, str]) -> str:
    _refuse_sprawl(sheet)
    if not formats and "<f" not in sheet and 't="e"' not in sheet:
        return sheet

    def as_text(cell: re.Match[str]) -> str:
        shown = _shown(cell[1], cell[2], formats)
        attributes = re.sub(r'\st="\w+"', "", cell[1])
        return f'<c{attributes} t="str"><v>{shown}</v></c>' if shown else cell[0]

    return _CELL.sub(as_text, sheet)


def _shown(attributes: str, content: str, formats: dict[str, str]) -> str | None:
    kind, value, formula = _attribute(attributes, "t"), _inner(content, "v"), _inner(content, "f")
    if kind == "e" or (formula and not value and kind != "str"):
        # A spreadsheet takes a typed "-12 mm" for a formula, and fails on it.
        return (formula if formula[0] in "+-" else f"={formula}") if formula else value
    code = formats.get(_attribute(attributes, "s"))
    if not code or kind not in ("", "n") or not _NUMBER.fullmatch(value):
        return None
    if code.endswith("%"):
        return _percent(value)
    return value.zfill(len(code)) if value.isdigit() else None


def _ods_percent(cell: re.Match[str]) -> str:
    if not _NUMBER.fullmatch(cell[2]):
        return cell[0]
    return f'office:value-type="string"{cell[1]}office:string-value="{_percent(cell[2])}"'


def _percent(value: str) -> str:
    return f"{float(value) * 100:.13g}%"


def _refuse_sprawl(sheet: str) -> None:
    """The reader allocates the whole rectangle up to the farthest cell."""
    filled = _FILLED.findall(sheet)
    column = max({letters for letters, _ in filled}, key=lambda c: (len(c), c), default="A")
    row = max((int(number) for _, number in filled), default=1)
    width = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(column)))
    if row * width > _MOST_CELLS:
        raise FlechaError(
            f"has cells as far as column {column} and row {row}. Delete those outside the table."
        )


def _attribute(tag: str, name: str) -> str:
    found = re.search(rf'\s{name}="([^"]*)"', tag)
    return found[1] if found else ""


def _inner(content: str, element: str) -> str:
    found = re.search(rf"<{element}\b[^<>]*>([^<]*)</{element}>", content)
    return found[1] if found else ""
