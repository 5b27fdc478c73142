"""Diagrams of internal forces, drawn on the members."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Literal, NamedTuple

from generator.figures import symbols
from generator.figures.board import Board
from generator.figures.canvas import HAIR, PALE, Canvas
from generator.figures.layout import Layout, layout_of
from generator.figures.lettering import Values, node_tex
from generator.figures.plane import UP, corners, dot, resampled
from generator.figures.scene import Scene
from generator.figures.skeleton import vector_of
from generator.model.draw import Draw
from generator.model.structure import Point, Structure

Side = Literal["up", "+y", "-y", "+z", "-z"]
"""Where positive values go. In local axes: "-y" is the tension side of M and Mz, "+z" that of
My. "up" is above a member, or left of an upright one, whichever way it runs."""


class Ordinate(NamedTuple):
    """A value to write on a diagram."""

    member: int
    at: float
    """A fraction of the member's length."""
    value: float
    tex: str


def diagram_figure(
    structure: Structure,
    draw: Draw,
    values: Mapping[int, Sequence[float]],
    ordinates: Sequence[Ordinate] = (),
    *,
    side: Side = "up",
    signs: bool = True,
    small: bool = True,
) -> Scene:
    """`values` are evenly spaced along each member, by its index, both ends included: two for a
    straight line, about 17 for a curve. Like ordinates at one point are written once."""
    layout = layout_of(structure, draw, small)[0]
    z_axes = tuple(member.z_axis for member in structure.members)
    canvas = _bare(layout).canvas.copy()
    peak = max((abs(value) for row in values.values() for value in row), default=0)
    scale = (7.5 if small else 10) / (peak or 1)
    regions = []
    for member, row in values.items():
        if max(map(abs, row)) > 1e-9 * peak:
            count = max(len(row), len(layout.tracks[member]))
            stations = _stations(layout, member, count, side, z_axes[member])
            regions += _draw_area(canvas, stations, [v.real * scale for v in resampled(row, count)])
    for center, value in _one_per_stretch(regions) if signs else ():
        symbols.sign(canvas, center, value)
    written: list[tuple[complex, str]] = []
    for ordinate in ordinates:
        member = ordinate.member
        foot, way, inward = _station(layout, member, ordinate.at, side, z_axes[member])
        tip = foot + way * ordinate.value * scale
        if all(abs(tip - point) > 1 or tex != ordinate.tex for point, tex in written):
            written.append((tip, ordinate.tex))
            _write(canvas, foot, tip, way if ordinate.value >= 0 else -way, inward, ordinate)
    for node, toward in _name_sides(layout):
        canvas.label(node_tex(node), layout.at[node], toward, gap=0.9, smaller=0.5)
    return canvas.scene()


@lru_cache(maxsize=512)
def _bare(layout: Layout) -> Board:
    board = Board(layout)
    for track in layout.tracks:
        board.canvas.line(track, 0.55)
    return board


@lru_cache(maxsize=512)
def _name_sides(layout: Layout) -> list[tuple[str, complex]]:
    return [(node, _bare(layout).name_side(node)) for node in layout.at if node_tex(node)]


def _station(
    layout: Layout, member: int, at: float, side: Side, z_axis: Point | None
) -> tuple[complex, complex, complex]:
    """A point of a member, the way positive values go, and the way to the member's middle."""
    course = layout.courses[member]
    wanted = vector_of(z_axis, Values(layout.setting)) if z_axis else None
    axes = course.axes(at, wanted)
    if side == "up":
        middle = course.axes(0.5, wanted)
        name = max("yz", key=lambda name: abs(layout.view(middle[name]).imag))
        name = name if layout.skeleton.spatial else "y"
        sign = 1 if dot(layout.way(middle[name]), UP - 0.01) > 0 else -1
        if course.center and name == "y":
            sign = -1 if course.sweep > 0 else 1
    else:
        name, sign = side[1], 1 if side[0] == "+" else -1
    inward = layout.way(axes["x"]) * (1 if at < 0.5 else -1)
    return layout.place(course.point(at)), layout.way(axes[name]) * sign, inward


@lru_cache(maxsize=4096)
def _stations(
    layout: Layout, member: int, count: int, side: Side, z_axis: Point | None
) -> list[tuple[complex, complex]]:
    return [_station(layout, member, i / (count - 1), side, z_axis)[:2] for i in range(count)]


def _draw_area(
    canvas: Canvas, stations: Sequence[tuple[complex, complex]], heights: Sequence[float]
) -> list[tuple[complex, float]]:
    """Returns, for each stretch of one sign, a spot for that sign and the height there."""
    feet = [foot for foot, _ in stations]
    tips = [foot + way * height for (foot, way), height in zip(stations, heights, strict=True)]
    canvas.polygon(corners(tips) + corners(feet)[::-1], PALE, 0.25)
    if len(feet) < 9:
        feet, tips = resampled(feet, 17), resampled(tips, 17)
        heights = [height.real for height in resampled(heights, 17)]
    regions = []
    for _, group in groupby(range(len(feet)), key=lambda i: heights[i] > 0):
        stretch = list(group)
        weight = sum(heights[i] ** 2 for i in stretch)
        if weight and abs(feet[stretch[-1]] - feet[stretch[0]]) > 3.5:
            i = round(sum(i * heights[i] ** 2 for i in stretch) / weight)
            if abs(heights[i]) > 3.1:
                regions.append(((feet[i] + tips[i]) / 2, heights[i]))
    return regions


def _one_per_stretch(
    regions: Sequence[tuple[complex, float]],
) -> list[tuple[complex, float]]:
    kept: list[tuple[complex, float]] = []
    for center, height in sorted(regions, key=lambda region: -abs(region[1])):
        if all(abs(center - other) > (14 if height * h > 0 else 3) for other, h in kept):
            kept.append((center, height))
    return kept


def _write(
    canvas: Canvas, foot: complex, tip: complex, out: complex, inward: complex, ordinate: Ordinate
) -> None:
    if 0.01 < ordinate.at < 0.99:
        canvas.line([foot, tip], HAIR, blocks=False)
    spots = [(tip, out), (tip + inward * 3, out), (tip + inward * 6, out), (tip, -inward)]
    canvas.label_beside(ordinate.tex, spots, gap=0.7)
