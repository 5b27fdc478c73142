"""Nodes and members as a sentence names them."""

import re
from collections.abc import Sequence

from generator.notation.symbols import symbol_tex
from generator.typeset.document import Inline, Line, Math
from generator.wording import Wording


def node_math(name: str) -> Math:
    return Math(symbol_tex(name))


def member_math(start: str, end: str) -> Math:
    """AB, or 1–2 where the names would run together."""
    short = all(re.fullmatch(r"[A-Z]_?\d*", name) for name in (start, end))
    return Math(symbol_tex(start) + ("" if short else r"\text{–}") + symbol_tex(end))


def joined(lines: Sequence[Line], separator: str) -> Line:
    return tuple(inline for line in lines for inline in (separator, *line))[1:]


def listed(items: Sequence[Inline], wording: Wording) -> Line:
    """A, B and C."""
    if len(items) < 2:
        return tuple(items)
    return (*joined([(item,) for item in items[:-1]], ", "), f" {wording('ask.and')} ", items[-1])
