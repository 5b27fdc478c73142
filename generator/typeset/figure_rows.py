"""Figures side by side, in as many rows as the page's width needs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from generator.typeset.document import Block, Figure, Figures, Heading, Paragraph
from generator.typeset.images import figure_size
from generator.typeset.layout import line_width

GUTTER = 6
"""Millimetres between neighbours."""
_LINE = 164
_LEAST_SCALE = 0.82
"""A row shrinks this far rather than break."""
_LETTER = 1.7
_NARROW = 90
_MOST_BESIDE = 1200
"""Characters."""


@dataclass(frozen=True)
class Placed:
    figure: Figure
    width: float
    """Of the image as printed, in millimetres."""
    column: float
    """Of the image or its caption."""
    scale: float


def figure_rows(figures: Figures) -> Iterator[list[Placed]]:
    row: list[Figure] = []
    for figure in figures.figures:
        if row and _scale([*row, figure]) < _LEAST_SCALE:
            yield _placed(row)
            row = []
        row.append(figure)
    if row:
        yield _placed(row)


def paragraphs_beside(blocks: Sequence[Block], index: int) -> int:
    """How many paragraphs before a problem's narrow figure stand beside it rather than above."""
    block, start = blocks[index], index
    if not isinstance(block, Figures) or len(block.figures) != 1 or block.figures[0].caption:
        return 0
    words = 0
    while start and isinstance(paragraph := blocks[start - 1], Paragraph):
        start, words = start - 1, words + line_width(paragraph.content)
    opens = not start or (isinstance(before := blocks[start - 1], Heading) and before.level == 1)
    narrow = figure_size(block.figures[0].image)[0] <= _NARROW
    return index - start if opens and narrow and words <= _MOST_BESIDE else 0


def _column(figure: Figure) -> float:
    return max(figure_size(figure.image)[0], min(line_width(figure.caption) * _LETTER, 38))


def _scale(row: list[Figure]) -> float:
    return min(1, (_LINE - GUTTER * (len(row) - 1)) / max(sum(map(_column, row)), 1))


def _placed(row: list[Figure]) -> list[Placed]:
    scale = _scale(row)
    spare = _LINE - sum(_column(figure) * scale + GUTTER for figure in row) + GUTTER
    extra = min(spare / len(row), 10 if row[1:] else _LINE)
    return [
        Placed(figure, figure_size(figure.image)[0] * scale, _column(figure) * scale + extra, scale)
        for figure in row
    ]
