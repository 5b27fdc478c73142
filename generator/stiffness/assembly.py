"""Numbering a structure's motions and gathering its members and supports into matrices."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from generator.model.evaluate import as_float
from generator.model.queries import Motion
from generator.model.structure import DIRECTIONS, NodeLoad, Structure, Support
from generator.stiffness.axis import Unsolvable, Values, member_axis
from generator.stiffness.element import Element
from generator.stiffness.equations import Equations, largest
from generator.stiffness.panels import Array
from generator.stiffness.profile import profiles


@dataclass(frozen=True)
class Restraint:
    """One direction of a support: a mode whose force is the reaction."""

    rows: list[int]
    direction: list[float]
    compliance: float = 0
    settlement: float = 0


class Assembly:
    """Rotations are multiplied, and moments divided, by `length`, so that all rows are alike."""

    def __init__(self, structure: Structure, values: Values) -> None:
        self.structure, self.values = structure, values
        nodes = {
            name: np.array([as_float(c, values) for c in point])
            for name, point in structure.nodes.items()
        }
        axes = [member_axis(member, nodes, values) for member in structure.members]
        self.length = max((axis.length for axis in axes), default=1.0)
        self.units: Array = np.array([1.0] * 3 + [self.length] * 3)
        self.components = [DIRECTIONS.index(direction) for direction in structure.directions]
        self.elements = [
            Element(profile, self.components, self.units)
            for profile in profiles(structure, axes, values)
        ]
        self.width = len(self.components)
        self.rows: dict[Motion, int] = {}
        for node in nodes:
            for direction in structure.directions:
                self.rows[Motion(node, direction)] = len(self.rows)
        self.end_rows = [
            [self._end_rows(index, member.start), self._end_rows(index, member.end)]
            for index, member in enumerate(structure.members)
        ]
        self.restraints = [r for support in structure.supports for r in self._restraints(support)]

    def row(self, motion: Motion) -> int:
        own = self.rows.get(Motion(motion.node, motion.direction, motion.member))
        return self.rows[Motion(motion.node, motion.direction)] if own is None else own

    def unit(self, direction: str) -> float:
        return self.length if direction.startswith("r") else 1.0

    def modes(self, member: int) -> slice:
        return slice(member * self.width, (member + 1) * self.width)

    @property
    def reactions(self) -> slice:
        """The modes of the restraints, which follow the members'."""
        return slice(len(self.elements) * self.width, None)

    @cached_property
    def statics(self) -> Array:
        matrix = np.zeros((len(self.rows), self.reactions.start + len(self.restraints)))
        units = self.units[self.components, None]
        for index, (element, (start, end)) in enumerate(
            zip(self.elements, self.end_rows, strict=True)
        ):
            scaled = element.end_forces / units
            matrix[start + end, self.modes(index)] = scaled.reshape(-1, self.width)
        for column, restraint in enumerate(self.restraints, self.reactions.start):
            matrix[restraint.rows, column] = [-cosine for cosine in restraint.direction]
        return matrix

    def member_flexibility(self, compliances: list[Array]) -> Array:
        matrix = np.zeros((self.statics.shape[1],) * 2)
        for index, (element, compliance) in enumerate(zip(self.elements, compliances, strict=True)):
            matrix[self.modes(index), self.modes(index)] = element.flexibility(compliance)
        return matrix

    def member_deformation(self, strains: list[Array]) -> Array:
        parts = (e.deformation(each) for e, each in zip(self.elements, strains, strict=True))
        return np.concatenate([*parts, np.zeros(len(self.restraints))])

    @cached_property
    def flexibility(self) -> Array:
        matrix = self.member_flexibility([element.compliance for element in self.elements])
        for column, restraint in enumerate(self.restraints, self.reactions.start):
            matrix[column, column] = restraint.compliance
        return matrix

    @cached_property
    def equations(self) -> Equations:
        rigid = [flag for element in self.elements for flag in element.rigid]
        rigid += [not restraint.compliance for restraint in self.restraints]
        return Equations(self.statics, self.flexibility, np.array(rigid, dtype=bool))

    def loads(self) -> tuple[Array, float]:
        """The forces on the nodes, and the largest that went into them."""
        vector = np.zeros(len(self.rows))
        size = max((element.load_size for element in self.elements), default=0.0)
        for element, (_, end) in zip(self.elements, self.end_rows, strict=True):
            vector[end] += element.end_load / self.units[self.components]
        for load in self.structure.loads:
            if isinstance(load, NodeLoad):
                for direction, component in load.components.items():
                    force = as_float(component, self.values) / self.unit(direction)
                    vector[self.rows[Motion(load.node, direction)]] += force
                    size = max(size, abs(force))
        if largest(vector @ self.equations.mechanisms) > 1e-8 * size:
            raise Unsolvable("the loads move the structure as a mechanism. Add a support.")
        return vector, size

    def _end_rows(self, index: int, node: str) -> list[int]:
        """A pinned end turns by itself, so its rotations get rows of their own."""
        pinned = self.structure.is_pinned(self.structure.members[index], node)
        return [
            self.rows.setdefault(
                Motion(node, direction, index if pinned and direction[0] == "r" else None),
                len(self.rows),
            )
            for direction in self.structure.directions
        ]

    def _restraints(self, support: Support) -> Iterator[Restraint]:
        angle = as_float(support.angle, self.values)
        cos, sin = math.cos(angle), math.sin(angle)
        turned = [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]
        rows = [self.rows[Motion(support.node, each)] for each in self.structure.directions]
        for name in self.structure.directions:
            compliance, unit = 0.0, self.unit(name)
            if name in support.springs:
                stiffness = as_float(support.springs[name], self.values)
                if stiffness < 0:
                    raise Unsolvable(f"a spring at {support.node} is negative. Change its values.")
                if stiffness == 0:
                    continue
                compliance = unit**2 / stiffness
            elif name not in support.holds:
                continue
            turns, axis = divmod(DIRECTIONS.index(name), 3)
            direction = [0, 0, 0, *turned[axis]] if turns else [*turned[axis], 0, 0, 0]
            moved = support.settlement.get(name)
            settlement = 0 if moved is None else as_float(moved, self.values) * unit
            yield Restraint(rows, [direction[c] for c in self.components], compliance, settlement)
