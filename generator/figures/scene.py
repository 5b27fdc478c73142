"""A figure as simple shapes, in millimetres with y up."""

from dataclasses import dataclass
from typing import Literal

XY = tuple[float, float]


@dataclass(frozen=True)
class Stroke:
    points: tuple[XY, ...]
    width: float = 0.2
    """Zero for a fill with no outline."""
    closed: bool = False
    fill: float | None = None
    """A grey, from 0 (black) to 1 (white)."""
    dash: Literal["solid", "dashed", "dash-dot"] = "solid"


@dataclass(frozen=True)
class Circle:
    center: XY
    radius: float
    width: float = 0.2
    fill: float | None = 1


@dataclass(frozen=True)
class Label:
    center: XY
    tex: str
    """LaTeX mathematics. A decimal comma is written `{,}`."""
    size: float = 9
    """In points."""


Shape = Stroke | Circle | Label


@dataclass(frozen=True)
class Scene:
    """All shapes lie between (0, 0) and (width, height); later ones cover earlier ones."""

    width: float
    height: float
    shapes: tuple[Shape, ...]
