"""One member as a finite element that is exact, since statics gives its internal forces.

A member's modes are the independent forces that it can carry unloaded. Each is a force and a
moment about the middle of its chord. A mode is rigid if it strains nothing that has a rigidity.
"""

import numpy as np

from generator.stiffness.axis import skew, transport
from generator.stiffness.panels import Array
from generator.stiffness.profile import COMPLIANCE, LOAD, MISFIT, THERMAL, Profile

_SIGNS = np.array([1.0, -1, 1, 1, 1, 1])[:, None]
_END_SIGNS = np.array([-1.0, 1])[:, None, None]


class Element:
    def __init__(self, profile: Profile, components: list[int], units: Array) -> None:
        """`components` are those of the six that exist; `units` make moments like forces."""
        self.axis = axis = profile.axis
        self.panels, table = profile.tabulate()
        self.compliance = table[:, COMPLIANCE]
        self.thermal, self.misfit = table[:, THERMAL], table[:, MISFIT]
        s, weights = self.panels.points, self.panels.weights
        self.arms = axis.points(s) - axis.middle
        axes = axis.local_axes(s)
        self.section = _section_matrices(axes, self.arms)

        load = table[:, LOAD]
        load = np.concatenate([load, (skew(self.arms) @ load[:, :, None])[:, :, 0]], axis=1)
        passed = self.panels.running_integral(load)
        self.load_forces: Array = -(self.section @ passed[:, :, None])[:, :, 0]

        modes = np.zeros((6, 6))
        modes[:3, :3] = modes[3:, 3:] = axes[len(s) // 2].T
        modes, self.rigid = self._sorted_modes((modes * units)[:, components], units)
        self.mode_forces: Array = self.section @ modes
        if not axis.curved:
            # Rounding must not couple a stiff mode to a far softer one.
            self.mode_forces[abs(self.mode_forces) < 1e-14 * units[:, None]] = 0

        self.to_ends = transport(np.array([axis.middle - axis.start, axis.middle - axis.end]))
        self.end_forces: Array = (_END_SIGNS * self.to_ends @ modes)[:, components]
        self.end_load: Array = (self.to_ends[1] @ (weights @ load))[components]
        self.load_size = float((weights @ abs(load) / units).max())

    def flexibility(self, compliance: Array) -> Array:
        """The deformation along each mode that each mode causes."""
        weighted = self.mode_forces * (self.panels.weights[:, None] * compliance)[:, :, None]
        count = len(self.rigid)
        return weighted.reshape(-1, count).T @ self.mode_forces.reshape(-1, count)

    def deformation(self, strains: Array) -> Array:
        """Along each mode."""
        weighted = self.panels.weights[:, None] * strains
        return weighted.ravel() @ self.mode_forces.reshape(-1, len(self.rigid))

    def _sorted_modes(self, modes: Array, units: Array) -> tuple[Array, list[bool]]:
        flexible = self.compliance[0] > 0
        if not flexible.any():
            return modes, [True] * modes.shape[1]
        felt = (self.section[:, flexible] @ modes / units[flexible, None]).reshape(
            -1, modes.shape[1]
        )
        if self.axis.curved:
            _, sizes, mixtures = np.linalg.svd(felt, full_matrices=False)
            return modes @ mixtures.T, (sizes < 1e-12).tolist()
        return modes, (abs(felt).max(axis=0) < 1e-12).tolist()


def _section_matrices(axes: Array, arms: Array) -> Array:
    """From a force and moment about the chord's middle to the six internal forces."""
    matrices = np.zeros((len(arms), 6, 6))
    matrices[:, :3, :3] = matrices[:, 3:, 3:] = axes
    matrices[:, 3:, :3] = -axes @ skew(arms)
    return matrices * _SIGNS
