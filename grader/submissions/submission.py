"""One sending of answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from generator.tables.identity import Identity
from grader.notices import Kind, Notice


@dataclass(frozen=True, slots=True)
class Submission:
    who: Identity
    typed: Mapping[str, str]
    """By part label. A part that is absent or empty leaves an earlier answer standing."""
    when: datetime | None = None
    """Always with its offset from UTC. Without it, a submission is on time."""
    source: str = ""
    """The file it came from."""
    place: str = ""
    """Where in that file, such as `line 7`."""
    deadline: datetime | None = None
    """This student's own, in place of the assignment's."""
    sheets: Mapping[int, str] = field(default_factory=dict)
    """By slot, the code of the sheet whose variant a platform dealt in place of their own."""

    def notice(self, kind: Kind, phrase: str, student_id: str = "", **fields: object) -> Notice:
        return Notice(kind, phrase, fields, student_id, file=self.source, place=self.place)
