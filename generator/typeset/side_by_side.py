"""A narrow figure stands beside the text that goes with it, as in a textbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from generator.typeset.document import Block, Equation, Figures, Heading, Paragraph
from generator.typeset.figure_rows import LINE, column_width
from generator.typeset.images import figure_size
from generator.typeset.layout import line_width, runs

_NARROW = 90
"""Millimetres, as are the sizes below."""
_INDENTS = 16
_CHARACTER = 2.0
_TEXT_LINE = 4.5
_EQUATION = 10
_TALLEST = 100


@dataclass(frozen=True)
class Pairing:
    """The blocks from `start` up to `end`, of which the one at `figure` stands to the right."""

    start: int
    figure: int
    end: int


def pairings(blocks: Sequence[Block]) -> Iterator[Pairing]:
    taken = 0
    for index, block in enumerate(blocks):
        lone = isinstance(block, Figures) and len(block.figures) == 1
        if lone and (pairing := _pairing(blocks, index, taken)):
            taken = pairing.end
            yield pairing


def _pairing(blocks: Sequence[Block], index: int, first: int) -> Pairing | None:
    """A problem's statement, or the paragraph before a figure and the short equations after."""
    figures = blocks[index]
    assert isinstance(figures, Figures)
    room = LINE - column_width(figures.figures[0])
    if room < LINE - _NARROW:
        return None
    start, end, height = index, index + 1, 0.0
    while start > first and isinstance(paragraph := blocks[start - 1], Paragraph):
        start -= 1
        height += _TEXT_LINE * (1 + line_width(paragraph.content) * _CHARACTER // room)
    opens = not start or (isinstance(before := blocks[start - 1], Heading) and before.level == 1)
    if height > _TALLEST:
        return None
    if opens and start < index:
        return Pairing(start, index, end)
    tall = figure_size(figures.figures[0].image)[1] + _EQUATION
    while height < tall and end < len(blocks) and _fits(blocks[end], room):
        end, height = end + 1, height + _EQUATION
    return Pairing(start, index, end) if end > index + 1 else None


def _fits(block: Block, room: float) -> bool:
    """Each unbroken run of it, on two lines at most."""
    if not isinstance(block, Equation):
        return False
    widths = [line_width(block.label), *(run.width for run in runs(block))]
    line = (room - _INDENTS) / _CHARACTER
    return max(widths) <= line and sum(widths) <= 1.5 * line
