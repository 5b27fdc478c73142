"""A structure's forces and motions under one set of actions."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from generator.stiffness.assembly import Assembly
from generator.stiffness.equations import largest
from generator.stiffness.member import SolvedMember
from generator.stiffness.panels import Array


@dataclass(frozen=True, eq=False)
class Actions:
    loads: Array
    """On the nodes."""
    settlements: Array
    """One per restraint."""
    on_members: bool = False
    """Whether the members' line loads, temperature and misfit act too."""


class State:
    """What the model leaves open is settled as if every missing rigidity were equally large.

    An `arbitrary` state settles it some other way, so whatever differs there is undetermined.
    """

    def __init__(self, assembly: Assembly, actions: Actions, arbitrary: bool = False) -> None:
        self.assembly, self.actions, self._arbitrary = assembly, actions, arbitrary
        elements, equations = assembly.elements, assembly.equations
        self._load_forces = [e.load_forces * actions.on_members for e in elements]
        self._free_strains = [(e.thermal + e.misfit) * actions.on_members for e in elements]
        strains = zip(elements, self._load_forces, self._free_strains, strict=True)
        self.imposed = assembly.member_deformation(
            [e.compliance * forces + free for e, forces, free in strains]
        )
        self.imposed[assembly.reactions] = -actions.settlements
        if equations.self_stresses.size:
            self.forces, self.motions = self._rigid_limit()
        else:
            self.forces, self.motions = equations.solve(actions.loads, self.imposed)
        if arbitrary:
            amounts = _irregular(equations.mechanisms.shape[1])
            self.motions += equations.mechanisms @ amounts * (largest(self.motions) or 1)

    @cached_property
    def members(self) -> list[SolvedMember]:
        assembly, solved = self.assembly, []
        for index, element in enumerate(assembly.elements):
            forces = element.mode_forces @ self.forces[assembly.modes(index)]
            forces += self._load_forces[index]
            strains = element.compliance * forces + self._free_strains[index]
            start = np.zeros(6)
            start[assembly.components] = self.motions[assembly.end_rows[index][0]]
            solved.append(SolvedMember(element, forces, strains, start / assembly.units))
        return solved

    @property
    def reactions(self) -> Array:
        """One per restraint."""
        return self.forces[self.assembly.reactions]

    def _rigid_limit(self) -> tuple[Array, Array]:
        """The limit as a small compliance, given to all that is rigid, goes to zero."""
        assembly, stresses = self.assembly, self.assembly.equations.self_stresses
        elements = assembly.elements
        weights = _irregular(6 * len(elements)) if self._arbitrary else np.ones(6 * len(elements))
        slight = [
            (element.compliance == 0) * weight / assembly.units**2
            for element, weight in zip(elements, weights.reshape(-1, 6), strict=True)
        ]
        flexibility = assembly.member_flexibility(slight)
        closing = -stresses @ np.linalg.solve(stresses.T @ flexibility @ stresses, stresses.T)

        # Rigid members that are forced to deform do so under a force without bound.
        unbounded = closing @ self.imposed
        forced = flexibility @ unbounded
        for index, element in enumerate(elements):
            forces = element.mode_forces @ unbounded[assembly.modes(index)]
            self._free_strains[index] += slight[index] * forces
        forces, motions = assembly.equations.solve(self.actions.loads, self.imposed + forced)

        loaded = [c * forces for c, forces in zip(slight, self._load_forces, strict=True)]
        forces += closing @ (flexibility @ forces + assembly.member_deformation(loaded))
        if self._arbitrary and largest(forced) > 1e-9 * largest(self.imposed):
            forces += unbounded / largest(unbounded) * (largest(forces) or 1)
        return forces, motions


def _irregular(count: int) -> Array:
    """Numbers from 1 to 2 with no simple ratio between them."""
    return 1 + np.sqrt(np.arange(count) + np.pi) * 1000 % 1
