"""Diagrams of internal forces, drawn on the members."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Literal, NamedTuple

from generator.figures import symbols
from generator.figures.board import Board
from generator.figures.canvas import HAIR, PALE, THIN, Canvas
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
    if len(structure.members) > 4 and not _is_beam(layout):
        layout = layout_of(structure, draw, False)[0]
    canvas = _bare(layout).canvas.copy()
    peak = max((abs(value) for row in values.values() for value in row), default=0)
    # A truss reads best with each bar's force written beside it, and no areas.
    truss = all(member.kind != "beam" for member in structure.members)
    scale = 0 if truss or not peak else _amplitude(layout) / peak
    outlines, regions = [], []
    for member, row in values.items():
        if max(map(abs, row)) * scale > 1e-6:
            count = max(len(row), len(layout.tracks[member]))
            stations = _stations(layout, member, count, side, structure.members[member].z_axis)
            heights = [value.real * scale for value in resampled(row, count)]
            outlines.append(_draw_area(canvas, stations, heights))
            regions += _regions(stations, heights) if signs else []
    for center, value in _one_per_stretch(regions):
        symbols.sign(canvas, center, value)
    written: list[tuple[complex, str]] = []
    for member, at, value, tex in ordinates:
        if truss:
            canvas.label_beside(tex, _bare(layout).spots_by([member]), gap=0.9)
            continue
        foot, way, inward = _station(layout, member, at, side, structure.members[member].z_axis)
        tip, out = foot + way * value * scale, way if value >= 0 else -way
        if all(abs(tip - point) > 8 or tex != other for point, other in written):
            written.append((tip, tex))
            row = values.get(member, (0,))
            if 0.01 < at < 0.99 and max(row) - min(row) > 1e-6 * peak:
                canvas.line([foot, tip], HAIR, blocks=False)
            spots = [(tip + inward * step, out) for step in (0, 3, 6)]
            canvas.label_beside(tex, [*spots, (tip, -inward)], gap=0.7)
    canvas.place_labels()
    for outline in outlines:
        canvas.obstacles.add_interior(outline)
    for node, toward in _name_sides(layout):
        canvas.label(node_tex(node), layout.at[node], toward, gap=0.9, smaller=0.5)
    return canvas.scene()


def _is_beam(layout: Layout) -> bool:
    low, high = layout.outline.bounds()
    return min((high - low).real, (high - low).imag) < 0.01


@lru_cache(maxsize=512)
def _amplitude(layout: Layout) -> float:
    """Lower on a frame, where the areas of members that meet would cover each other."""
    usual = 7.5 if layout.small else 10
    return usual if _is_beam(layout) else max(4.5, min(usual, 0.3 * layout.typical_length))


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
) -> list[complex]:
    """The outline is a line of its own, which a neighbour's shading cannot cover."""
    feet = corners([foot for foot, _ in stations])
    tips = corners([foot + way * h for (foot, way), h in zip(stations, heights, strict=True)])
    canvas.polygon(tips + feet[::-1], PALE, 0, blocks=False)
    canvas.line([feet[0], *tips, feet[-1]], THIN)
    return tips + feet[::-1]


def _regions(
    stations: Sequence[tuple[complex, complex]], heights: Sequence[float]
) -> list[tuple[complex, float]]:
    """For each stretch of one sign that has room for it, a spot for that sign and the height."""
    if len(stations) < 9:
        ways = resampled([way for _, way in stations], 9)
        stations = list(zip(resampled([foot for foot, _ in stations], 9), ways, strict=True))
        heights = [height.real for height in resampled(heights, 9)]
    feet = [foot for foot, _ in stations]
    regions = []
    for _, group in groupby(range(len(feet)), key=lambda i: heights[i] > 0):
        stretch = list(group)
        weight = sum(heights[i] ** 2 for i in stretch)
        if weight and abs(feet[stretch[-1]] - feet[stretch[0]]) > 3.5:
            i = round(sum(i * heights[i] ** 2 for i in stretch) / weight)
            if abs(heights[i]) > 3.1:
                regions.append((feet[i] + stations[i][1] * heights[i] / 2, heights[i]))
    return regions


def _one_per_stretch(
    regions: Sequence[tuple[complex, float]],
) -> list[tuple[complex, float]]:
    kept: list[tuple[complex, float]] = []
    for center, height in sorted(regions, key=lambda region: -abs(region[1])):
        if all(abs(center - other) > (14 if height * h > 0 else 3) for other, h in kept):
            kept.append((center, height))
    return kept
