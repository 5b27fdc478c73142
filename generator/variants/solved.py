"""A problem solved once; each variant is then only an evaluation."""

from collections.abc import Mapping
from dataclasses import dataclass

from generator.model.draw import Draw


@dataclass(frozen=True, eq=False)
class Variant:
    draw: Draw
    answers: Mapping[str, float]
    """By ask name, in coherent units."""
