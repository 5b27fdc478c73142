"""Reading an answer that is a formula."""

import re
from functools import lru_cache

from grader.reading.characters import final_answer, without_accents
from grader.reading.directions import sign_of, split_direction
from grader.reading.expression import Expression, Operation
from grader.reading.numerals import decimal_marks
from grader.reading.parser import Reach, parse
from grader.reading.symbols import Symbols, greek_spelt_out
from grader.reading.tokens import tokens
from grader.reading.unreadable import Unreadable

# A sheet prints the rigidity of one member as (EA)_c.
_BRACKETED = re.compile(r"\(([A-Z])[ *.]?([A-Z])\)_?([A-Za-z0-9]+)")


@lru_cache(maxsize=4096)
def read_typed_formula(
    typed: str, symbols: Symbols, positive: str | None, decimal_mark: str
) -> tuple[Expression, ...]:
    """Every fair reading, the likeliest first. Raises Unreadable."""
    text = final_answer(typed)
    try:
        return _readings(text, symbols, decimal_mark)
    except Unreadable:
        # A lone T may be a misnamed symbol, and an arrow in the middle may mean "therefore".
        text = without_accents(text)
        rest, direction = split_direction(text, initials=False)
        if not direction or not (text.startswith(rest) or text.endswith(rest)):
            raise
    formulas = _readings(rest, symbols, decimal_mark)
    if not (sign := sign_of(direction, positive)):
        return formulas
    sizes = [_without_minus(each) or each for each in formulas]
    return tuple(each if sign > 0 else Operation("negative", (each,)) for each in sizes)


def _without_minus(formula: Expression) -> Expression | None:
    """The opposite of a sum whose every term has a minus sign; None for any other formula."""
    match formula:
        case Operation("negative", (size,)):
            return size
        case Operation("-", (first, last)) if size_of_first := _without_minus(first):
            return Operation("+", (size_of_first, last))
    return None


def _readings(text: str, symbols: Symbols, decimal_mark: str) -> tuple[Expression, ...]:
    text = re.sub(r"(Delta) (?=\w)", r"\1", greek_spelt_out(text))
    text = _BRACKETED.sub(lambda m: name if (name := _joined(m)) in symbols.names else m[0], text)
    texts = [tokens(text, symbols, mark) for mark in decimal_marks(text, decimal_mark)]
    return tuple(dict.fromkeys(parse(each, reach) for each in texts for reach in Reach))


def _joined(bracketed: re.Match[str]) -> str:
    return "{}{}_{}".format(*bracketed.groups())
