"""Students whose wrong answers are right for a classmate's sheet.

The chance is that of a student who works alone matching some classmate as well. Each estimate
in it leans towards chance, since a false lead does more harm than a missed one.
"""

import math
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from grader.assessor import Graded
from grader.gradesheet import Gradesheet
from grader.marking.mark import Verdict
from grader.marking.tolerances import Tolerances
from grader.results import Grade
from grader.submissions.labels import slot_of

LIKELIEST = 0.01
"""A match that chance gives more often than this is not shown."""
_MOST_CLASSMATES = 5

Ask = tuple[str, str]
"""A part's label and its problem."""


@dataclass(frozen=True)
class Lead:
    student: Grade
    classmates: tuple[Grade, ...]
    """Several where they have the same keys."""
    parts: tuple[str, ...]
    wrong: int
    """How many wrong numbers the student gave in all."""
    chance: float


class _Band(NamedTuple):
    """The answers that one student's key accepts."""

    low: float
    high: float
    student: int


class _Keys:
    """The class's keys to one part."""

    def __init__(self, bands: list[_Band]) -> None:
        self.bands = sorted(bands)
        self.of = {band.student: band for band in bands}
        self._students = [band.student for band in self.bands]
        self._lows = [band.low for band in self.bands]
        self._highs = list(accumulate((band.high for band in self.bands), max))

    def near(self, value: float) -> list[int]:
        """Everyone whose key accepts the value, and at times a neighbour whose key does not."""
        return self._students[bisect_left(self._highs, value) : bisect_right(self._lows, value)]

    def accepts(self, student: int, value: float) -> bool:
        band = self.of.get(student)
        return bool(band and band.low <= value <= band.high)

    def chance(self, student: int, value: float) -> float:
        """That one classmate's key accepts a number here: by the crowding of keys, or evenly."""
        band, spread = self.of[student], self._highs[-1] - self._lows[0]
        even = (band.high - band.low) / spread if spread else 1
        return max(even, (len(self.near(value)) - 1) / max(len(self.bands) - 1, 1))


class _Search:
    def __init__(self, sheet: Gradesheet) -> None:
        self.graded = sheet.graded
        tolerances = Tolerances(sheet.key)
        bands = defaultdict(list)
        for index, each in enumerate(self.graded):
            for part in sheet.key.parts(each.student):
                ask = part.label, part.variant.problem
                bands[ask].append(_Band(*tolerances.interval(part), index))
        self.keys = {ask: _Keys(found) for ask, found in bands.items()}
        self.tie = cache(self._tie)

    def lead(self, index: int) -> Lead | None:
        wrong = dict(_wrong_numbers(self.graded[index]))
        if len(wrong) < 2:
            return None
        votes: Counter[int] = Counter()
        for ask, value in wrong.items():
            votes.update(self.keys[ask].near(value))
        votes.pop(index, None)
        most = max(votes.values(), default=0)
        if most < 2:
            return None
        suspects = [other for other, count in votes.items() if count == most][:_MOST_CLASSMATES]
        matches = {
            other: {ask: v for ask, v in wrong.items() if self.keys[ask].accepts(other, v)}
            for other in suspects
        }
        chance, best = min((self._chance(o, m, len(wrong)), o) for o, m in matches.items())
        if chance > LIKELIEST:
            return None
        classmates = tuple(self.graded[o].grade for o in suspects if matches[o] == matches[best])
        parts = tuple(label for label, _ in matches[best])
        return Lead(self.graded[index].grade, classmates, parts, len(wrong), chance)

    def _chance(self, other: int, matched: dict[Ask, float], wrong: int) -> float:
        one = float(math.comb(wrong, len(matched)))
        asks = list(matched)
        for position, ask in enumerate(asks):
            ties = [self.tie(earlier, ask) for earlier in asks[:position] if earlier[1] == ask[1]]
            one *= max([self.keys[ask].chance(other, matched[ask]), *ties])
        classmates = len(self.graded) - 1
        return 1 if one >= 1 else -math.expm1(classmates * math.log1p(-one))

    def _tie(self, first: Ask, second: Ask) -> float:
        """How often one part's key fixes another's, as when both are proportional to a load."""
        seconds = self.keys[second].of
        pairs = [
            (a, b, seconds[a.student], seconds[b.student])
            for a, b in pairwise(self.keys[first].bands)
            if a.student in seconds and b.student in seconds
        ]
        return (sum(_in_proportion(*pair) for pair in pairs) + 0.5) / (len(pairs) + 1)


def leads(sheet: Gradesheet) -> list[Lead]:
    """The least likely first."""
    search = _Search(sheet)
    found = filter(None, map(search.lead, range(len(sheet.graded))))
    return sorted(found, key=lambda lead: lead.chance)


def _wrong_numbers(graded: Graded) -> Iterator[tuple[Ask, float]]:
    for mark in graded.grade.marks:
        if mark.value and mark.verdict != Verdict.CORRECT:
            yield (mark.part, graded.student.variants[slot_of(mark.part)].problem), mark.value


def _in_proportion(a: _Band, b: _Band, a_next: _Band, b_next: _Band) -> bool:
    """Whether two students' keys to a second part agree, as they are or scaled like the first."""
    size = a.low + a.high
    scales = (1, (b.low + b.high) / size if size else 1)
    return any(
        a_next.low * s <= b_next.high and b_next.low <= a_next.high * s for s in scales if s > 0
    )
