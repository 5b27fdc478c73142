"""The code that names one variant in a platform's question: a sheet's code and a problem number."""

import re
from collections.abc import Container

_CODE = re.compile(r"(?<![A-Z0-9])(?=([A-Z0-9]+-[A-Z0-9]+)-([1-9]\d{0,2})(?!\d))")


def variant_code(sheet_code: str, slot: int) -> str:
    """`K7M-2QX-3` for the third problem of sheet K7M-2QX."""
    return f"{sheet_code}-{slot + 1}"


def find_variant(text: str, sheet_codes: Container[str]) -> tuple[str, int] | None:
    """The sheet's code and the slot of the first variant code in a question's text."""
    for found in _CODE.finditer(text):
        if found[1] in sheet_codes:
            return found[1], int(found[2]) - 1
    return None
