"""Whether the author's positions keep links rigid, cords taut and supports in place."""

import cmath
from collections.abc import Iterator, Mapping
from itertools import combinations, pairwise

from sympy import Symbol

from generator.errors import FlechaError, located
from generator.mechanics.systems.poses import Pose, cord_route, drawn_pose, ranges, sample_poses
from generator.model.evaluate import NotReal, as_float
from generator.model.system import Cord, System

_SLACK = 1e-7
_NUDGE = 1e-4
_Invariant = tuple[complex, str]
"""A length that must be the same in every position, and what to say if it is not."""


def need_consistent(system: System, data: Mapping[Symbol, float]) -> None:
    spans = ranges(system, data)
    for name, (low, high) in spans.items():
        if not low < high:
            message = "`to` must be above `from`. Swap them."
            raise FlechaError(message, place=f"system.coordinates.{name}")
    drawn = _reachable(system, data)
    with located(place="system"):
        _need_sizes(drawn)
        # A small move tells a slip from whole turns, which the far positions could hide.
        near = {q: drawn.values[q] + _NUDGE * (high - low) for q, (low, high) in spans.items()}
        first, slack = list(_invariants(drawn)), _SLACK * drawn.size
        for pose in (drawn.moved(near), *sample_poses(system, data)):
            for (before, fault), (after, _) in zip(first, _invariants(pose), strict=True):
                if abs(after - before) > slack:
                    raise FlechaError(fault)


def _reachable(system: System, data: Mapping[Symbol, float]) -> Pose:
    key = "reference"
    try:
        Pose(system, {**data, **{q: as_float(v, data) for q, v in system.reference.items()}})
        key = "drawn"
        return drawn_pose(system, data)
    except NotReal:
        raise NotReal(
            f"a node has no real place in the {key} position. Give each coordinate a `{key}` "
            "that the system can reach.",
            place="system.coordinates",
        ) from None


def _need_sizes(pose: Pose) -> None:
    for link in pose.system.links:
        if (
            max(abs(pose.nodes[n] - pose.nodes[link.path[0]]) for n in link.path)
            < _SLACK * pose.size
        ):
            raise FlechaError(
                f"the link {'-'.join(link.path)} has no length. Move its nodes apart."
            )
    for disc in pose.system.discs:
        if pose.of(disc.radius) <= 0:
            raise FlechaError(f"the disc at {disc.node} needs a radius above zero. Change it.")


def _invariants(pose: Pose) -> Iterator[_Invariant]:
    system, nodes = pose.system, pose.nodes
    for link in system.links:
        for a, b in combinations(link.path, 2):
            fault = (
                f"the link {'-'.join(link.path)} is rigid, but the distance from {a} to {b} "
                "changes. Mend the nodes; write links that are hinged as separate members."
            )
            yield abs(nodes[b] - nodes[a]), fault
    for cord in system.cords:
        yield from _cord_invariants(cord, pose)
    for support in system.supports:
        name, disc = support.node, system.disc_at(support.node)
        local = nodes[name] * cmath.rect(1, -pose.of(support.angle))
        for direction in support.holds:
            fault = f"the support at {name} holds {direction}, but {name} moves that way."
            yield local.real if direction == "x" else local.imag, f"{fault} Mend one of the two."
        if support.holds == ("y",) and disc and disc.rotation is not None:
            fault = f"the wheel at {name} slips on the ground. Mend its `rotation`, which is "
            rolled = pose.of(disc.radius) * pose.of(disc.rotation)
            yield local.real + rolled, fault + "counter-clockwise."


def _cord_invariants(cord: Cord, pose: Pose) -> Iterator[_Invariant]:
    route, length, slips = cord_route(cord, pose), 0.0, []
    for name, (before, wrap) in zip(cord.path[1:], pairwise(route), strict=True):
        length += abs(wrap.arrives - before.leaves)
        disc = pose.system.disc_at(name)
        if wrap.radius and disc and disc.rotation is not None:
            # The point of the rim that the cord's start would reach if it were wound on.
            rim = (wrap.arrives - wrap.center) / pose.heading(disc)
            fault = f"the cord slips on the disc at {name}. Mend its `rotation`, which is "
            slips.append((rim * cmath.rect(1, -length / wrap.radius), fault + "counter-clockwise."))
        length += wrap.radius * wrap.sweep
    yield length, f"the length of the cord {'-'.join(cord.path)} changes. Mend the nodes."
    yield from slips
