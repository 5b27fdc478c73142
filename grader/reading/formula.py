"""Reading an answer that is a formula."""

import re
from functools import lru_cache

from grader.reading.characters import final_answer
from grader.reading.expression import Expression
from grader.reading.numerals import decimal_marks
from grader.reading.parser import Reach, parse
from grader.reading.symbols import Symbols, greek_spelt_out
from grader.reading.tokens import tokens

# A sheet prints the rigidity of one member as (EA)_c.
_BRACKETED = re.compile(r"\(([A-Z])[ *.]?([A-Z])\)_?([A-Za-z0-9]+)")


@lru_cache(maxsize=4096)
def read_typed_formula(typed: str, symbols: Symbols, decimal_mark: str) -> tuple[Expression, ...]:
    """Every fair reading, the likeliest first. Raises Unreadable."""
    text = greek_spelt_out(final_answer(typed))
    text = re.sub(r"(Delta) (?=\w)", r"\1", text)
    text = _BRACKETED.sub(lambda m: name if (name := _joined(m)) in symbols.names else m[0], text)
    texts = [tokens(text, symbols, mark) for mark in decimal_marks(text, decimal_mark)]
    return tuple(dict.fromkeys(parse(each, reach) for each in texts for reach in Reach))


def _joined(bracketed: re.Match[str]) -> str:
    return "{}{}_{}".format(*bracketed.groups())
