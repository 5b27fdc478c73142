"""Where a member's axis lies, and how its local axes turn along it."""

import math
from collections.abc import Mapping

import numpy as np
from sympy import Symbol

from generator.errors import FlechaError
from generator.model.evaluate import as_float
from generator.model.structure import Member
from generator.stiffness.panels import Array

Values = Mapping[Symbol, float]

_PARALLEL = 1e-9
_SKEW = np.array([np.cross(unit, np.eye(3)).T.ravel() for unit in np.eye(3)])
_IDENTITY = np.eye(6)


class Unsolvable(FlechaError):
    """A structure has no solution at these values."""


def skew(vectors: Array) -> Array:
    """For each vector v, the matrix that takes w to v × w."""
    return np.reshape(vectors @ _SKEW, (-1, 3, 3))


def transport(arms: Array) -> Array:
    """For each arm, the matrix that moves a force and moment from its tip to its root."""
    matrices = np.repeat(_IDENTITY[None], len(arms), axis=0)
    matrices[:, 3:, :3] = skew(arms)
    return matrices


class Axis:
    """A straight member. Distances `s` run from its start."""

    curved = False

    def __init__(self, start: Array, end: Array, z_axis: Array | None) -> None:
        self.start, self.end = start, end
        self.middle = (start + end) / 2
        self.length = math.dist(start, end)
        self._along = (end - start) / self.length
        if z_axis is None:
            upright = math.hypot(*self._along[:2]) < _PARALLEL
            z_axis = np.array([-1.0, 0, 0] if upright else [0, 0, 1.0])
        self._z_axis = z_axis

    def points(self, s: Array) -> Array:
        return self.start + s[:, None] * self._along

    def tangents(self, s: Array) -> Array:
        return np.repeat(self._along[None], len(s), axis=0)

    def stops(self) -> list[float]:
        """Distances between which the geometry, and any projection of it, is smooth."""
        return [0.0, self.length]

    def local_axes(self, s: Array) -> Array:
        """Local x, y and z as the rows of one matrix per point."""
        axes = np.empty((len(s), 3, 3))
        axes[:, 0] = x = self.tangents(s)
        across = skew(x)
        y = -across @ self._z_axis
        sizes = np.sqrt((y * y).sum(axis=1, keepdims=True))
        if not sizes.all():
            raise Unsolvable("a member lies along its own z_axis. Give it one that points across.")
        axes[:, 1] = y = y / sizes
        axes[:, 2] = (across @ y[:, :, None])[:, :, 0]
        return axes


class CircularAxis(Axis):
    curved = True

    def __init__(
        self, start: Array, end: Array, z_axis: Array | None, center: Array, clockwise: bool
    ) -> None:
        super().__init__(start, end, z_axis)
        self._sense = -1 if clockwise else 1
        inwards = self._sense * np.array([-self._along[1], self._along[0]])
        depth = float((center - self.middle[:2]) @ inwards)
        half_sweep = math.atan2(self.length / 2, depth)
        self._radius = math.hypot(self.length / 2, depth)
        self._heading = math.atan2(self._along[1], self._along[0]) - self._sense * half_sweep
        self.length = 2 * half_sweep * self._radius

    def points(self, s: Array) -> Array:
        # By the chord from the start, which stays accurate on a very flat arc.
        chords = 2 * self._radius * np.sin(s / (2 * self._radius))
        return self.start + chords[:, None] * self.tangents(s / 2)

    def tangents(self, s: Array) -> Array:
        heading = self._heading + self._sense * s / self._radius
        return np.array([np.cos(heading), np.sin(heading), np.zeros(len(s))]).T

    def stops(self) -> list[float]:
        first = (-self._sense * self._heading) % (math.pi / 2)
        quarters = (self._radius * (first + k * math.pi / 2) for k in range(4))
        return [0.0, *(s for s in quarters if 1e-9 < s / self.length < 1 - 1e-9), self.length]


def member_axis(member: Member, nodes: Mapping[str, Array], values: Values) -> Axis:
    start, end = nodes[member.start], nodes[member.end]
    if math.dist(start, end) <= 1e-13 * math.hypot(*start):
        raise Unsolvable(f"member {member.name} has no length. Move its nodes apart.")
    z_axis = np.array([as_float(c, values) for c in member.z_axis]) if member.z_axis else None
    if not member.arc:
        return Axis(start, end, z_axis)
    center = np.array([as_float(c, values) for c in member.arc.center])
    return CircularAxis(start, end, z_axis, center, member.arc.clockwise)
