"""How the class did, and how well each part told its students apart."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import correlation, fmean

from grader.assessor import Graded
from grader.marking.mark import Mark, Verdict
from grader.results import Grade
from grader.submissions.labels import slot_of

BINS = 10
_FEWEST_TO_CORRELATE = 5


@dataclass(frozen=True)
class PartStatistics:
    label: str
    problem: str
    marks: list[Mark]
    difficulty: float | None
    """The mean share of its points that students earned, so high is easy. None if worth nothing."""
    discrimination: float | None
    """The correlation of that share with the share earned on the rest of the sheet."""

    @property
    def verdicts(self) -> Counter[Verdict]:
        return Counter(mark.verdict for mark in self.marks)


def distribution(grades: Sequence[Grade]) -> list[int]:
    """How many fall in each tenth of the scale. The last holds full marks."""
    bins = Counter(
        min(int(round(BINS * grade.grade / grade.out_of, 6)), BINS - 1) if grade.out_of else 0
        for grade in grades
    )
    return [bins[index] for index in range(BINS)]


def part_statistics(graded: Sequence[Graded]) -> Iterator[PartStatistics]:
    """Where students got different problems under one label, each is counted by itself."""
    answered: dict[tuple[int, str, str], list[tuple[Mark, float]]] = defaultdict(list)
    for each in graded:
        marks = each.grade.marks
        earned, possible = sum(m.points for m in marks), sum(m.max_points for m in marks)
        for mark in marks:
            slot, others = slot_of(mark.part), possible - mark.max_points
            rest = (earned - mark.points) / others if others > 1e-9 else 0
            answered[slot, each.student.variants[slot].problem, mark.part].append((mark, rest))
    for (_, problem, label), pairs in sorted(answered.items(), key=lambda item: item[0][:2]):
        scored = [(m.points / m.max_points, rest) for m, rest in pairs if m.max_points]
        difficulty = fmean([share for share, _ in scored]) if scored else None
        part_marks = [mark for mark, _ in pairs]
        yield PartStatistics(label, problem, part_marks, difficulty, _correlation(scored))


def _correlation(pairs: list[tuple[float, float]]) -> float | None:
    if len(pairs) < _FEWEST_TO_CORRELATE:
        return None
    shares, rests = zip(*pairs, strict=True)
    varied = all(max(side) - min(side) > 1e-9 for side in (shares, rests))
    return correlation(shares, rests) if varied else None
