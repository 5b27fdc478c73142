"""Flecha's marking of a number, as stretches of the number line that a platform can test."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from generator.model.tolerance import accepted_interval
from generator.variants.key import Key, Part
from generator.wording import Wording
from grader.marking.comments import Comments
from grader.marking.mark import Verdict
from grader.marking.numbers import judge_number
from grader.marking.tolerances import Tolerances
from grader.reading.number import Reading

# The slips of units. Each band costs a platform two database rows for every variant.
_POWERS = (1, 2, 3, 6, 9)
# The marker knows a slip only this near, however wide the tolerance.
_NEAR = 0.05
# Keeps a band clear of the right answers once its ends are rounded.
_CLEARANCE = 1e-6


@dataclass(frozen=True)
class Band:
    low: float
    high: float
    credit: float = 1
    comment: str = ""

    @property
    def centre(self) -> float:
        return (self.low + self.high) / 2

    @property
    def margin(self) -> float:
        return (self.high - self.low) / 2


class Bands:
    def __init__(self, key: Key, wording: Wording) -> None:
        self._key = key
        self._tolerances = Tolerances(key)
        self._comments = Comments(key, wording)
        self.otherwise = self._comments.on_verdict(Verdict.WRONG)
        """The comment on a number in no band."""

    def right(self, part: Part) -> Band:
        return Band(*self._tolerances.interval(part))

    def diagnosed(self, part: Part) -> list[Band]:
        """The wrong answers that the marker can explain. No two bands overlap.

        The line is cut wherever a verdict may change, and the marker judges each piece.
        """
        right = self.right(part)
        gap = _CLEARANCE * max(abs(right.low), abs(right.high))
        low, high = right.low - gap, right.high + gap
        cuts = sorted({low, high, *(end for end in self._ends(part) if not low < end < high)})

        def judged(piece: tuple[float, float]) -> tuple[float, str] | None:
            return None if piece == (low, high) else self._judged(part, sum(piece) / 2)

        pieces = (piece for piece in pairwise(cuts) if not math.isclose(*piece))
        runs = ((mark, list(run)) for mark, run in groupby(pieces, judged) if mark)
        return [Band(run[0][0], run[-1][1], *mark) for mark, run in runs]

    def _ends(self, part: Part) -> Iterator[float]:
        answer, tolerances = part.answer, self._tolerances.of(part)
        degree = math.radians(1)
        factors = [-1, degree, 1 / degree, part.ask.unit.size / degree]
        factors += [10.0 ** (sign * power) for power in _POWERS for sign in (1, -1)]
        near = (1 - _NEAR, 1 + _NEAR)
        ends = (*self._tolerances.interval(part), *(answer.value * each for each in near))
        if answer.value:
            yield from (end * factor for end in ends for factor in factors)
        for value in answer.mistakes:
            if value is not None:
                yield from accepted_interval(tolerances, value, abs(answer.value) or answer.scale)
                yield from (value * each for each in near)

    def _judged(self, part: Part, value: float) -> tuple[float, str] | None:
        problem, credit = self._key.problems[part.variant.problem], self._key.grading.credit
        reading = Reading(value, None, value)
        finding = judge_number(problem, part, self._tolerances.of(part), credit, [reading], {})
        if finding.verdict is Verdict.WRONG:
            return None
        return finding.share(credit), self._comments.on_finding(finding, part.variant)[0]
