"""Particles, rigid links and springs placed by generalised coordinates."""

from dataclasses import dataclass


@dataclass(frozen=True)
class System:
    """A model with a few degrees of freedom."""
