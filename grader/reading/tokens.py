"""Text cut into numbers, names, functions and operators."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grader.reading.expression import FUNCTIONS, PI, Number
from grader.reading.numerals import NUMERAL, numeral
from grader.reading.symbols import Meaning, Symbols
from grader.reading.unreadable import Unreadable

MAX_TOKENS = 300

_TOKEN = re.compile(
    # A dot between factors is a product as loose as a space: qL^4/8.E.I
    r"((?<=[\w)]) ?\. ?(?=[^\W\d]|[(√])|(?<=[^\W\d]|\))\.| ?)"
    rf"(?:(?!(?<=[\w)]),)({NUMERAL})|([^\W\d_]\w*)|([-+*/^()|°√,;]))"
)
_EXPONENT = re.compile(r" ?\*? ?([eE])\^? ?([-+]?[0-9]{1,3})(?![0-9]|[.,][0-9])")
_OPERATORS = {";": ",", "√": "sqrt"}


class Token(NamedTuple):
    meaning: Meaning
    spaced: bool = False
    """Whether a space comes before it."""


def tokens(text: str, symbols: Symbols, decimal_mark: str) -> list[Token]:
    found: list[Token] = []
    position = 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if not match:
            raise Unreadable("formula")
        space, digits, word, operator = match.groups()
        position = match.end()
        if digits:
            exponent = _EXPONENT.match(text, position)
            # Among symbols, 3E+2 more likely holds Young's modulus than a power of ten.
            if exponent and not (symbols.names and exponent[1] in ("E", *symbols.names)):
                position = exponent.end()
                meanings: list[Meaning] = [_scientific(digits, exponent[2])]
            else:
                meanings = [Number(*numeral(digits, decimal_mark))]
        elif word:
            meanings = list(_with_powers(symbols.split(word)))
        else:
            meanings = [_OPERATORS.get(operator, operator)]
        found += [Token(each, bool(space) and not i) for i, each in enumerate(meanings)]
        if len(found) > MAX_TOKENS:
            raise Unreadable("long")
    return found


def _scientific(digits: str, exponent: str) -> Number:
    value, last_place = numeral(digits, "," if "," in digits else ".")
    return Number(float(f"{value:.17f}e{exponent}"), last_place * float(f"1e{exponent}"))


def _with_powers(meanings: list[Meaning]) -> Iterator[Meaning]:
    """`L4` is L⁴ copied without its raised digit; `sin2` and `x10` are what they say."""
    for before, meaning in zip(["*", *meanings], meanings, strict=False):
        if isinstance(meaning, Number) and meaning is not PI and before not in ("*", *FUNCTIONS):
            if not 2 <= meaning.value <= 9:
                raise Unreadable("symbol", f"{getattr(before, 'name', '')}{meaning.value:.0f}")
            yield "^"
        yield meaning
