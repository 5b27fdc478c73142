"""Figures side by side, in as many rows as the page's width needs."""

from collections.abc import Iterator
from dataclasses import dataclass

from generator.typeset.document import Figure, Figures
from generator.typeset.images import figure_size
from generator.typeset.layout import line_width

GUTTER = 6
"""Millimetres between neighbours."""
LINE = 164
_LEAST_SCALE = 0.82
"""A row shrinks this far rather than break."""
_LETTER = 1.7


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


def column_width(figure: Figure) -> float:
    return max(figure_size(figure.image)[0], min(line_width(figure.caption) * _LETTER, 38))


def at_full_size(figure: Figure) -> Placed:
    return Placed(figure, figure_size(figure.image)[0], column_width(figure), 1)


def _scale(row: list[Figure]) -> float:
    return min(1, (LINE - GUTTER * (len(row) - 1)) / max(sum(map(column_width, row)), 1))


def _placed(row: list[Figure]) -> list[Placed]:
    scale = _scale(row)
    spare = LINE - sum(column_width(figure) * scale + GUTTER for figure in row) + GUTTER
    extra = min(spare / len(row), 10 if row[1:] else LINE)
    return [
        Placed(
            figure,
            figure_size(figure.image)[0] * scale,
            column_width(figure) * scale + extra,
            scale,
        )
        for figure in row
    ]
