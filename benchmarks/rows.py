"""One line of the results."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    work: str
    measured: str
    target: str
    met: bool | None
    """None for a figure with no target."""

    def __str__(self) -> str:
        met = {True: "yes", False: "no", None: ""}[self.met]
        return f"| {self.work} | {self.measured} | {self.target} | {met} |"
