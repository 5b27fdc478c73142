"""A problem solved once; each variant is then only an evaluation."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from itertools import islice

from sympy import Expr

from generator.errors import FlechaError, located
from generator.mechanics.balls import Point, point_of
from generator.mechanics.closed_field import ClosedField
from generator.model.draw import Draw
from generator.model.evaluate import NotReal
from generator.model.problem import Problem
from generator.variants.answers import solve_model
from generator.variants.candidates import Pinned, candidates
from generator.variants.formulas import Formulas, closed_field
from generator.variants.validity import (
    InvalidDraw,
    doubles_back,
    need_conditions_on_answers,
    need_conditions_on_data,
    need_taut_cables,
    watched,
)

MOST_DRAWS = 3000
"""Tried before conditions are taken to be out of reach."""
MOST_SOLVED_DRAWS = 150
"""The same, where each draw takes a solution in numbers."""
_PROBES = 6
_WITNESSES = 40


@dataclass(frozen=True, eq=False)
class Variant:
    draw: Draw
    answers: Mapping[str, float]
    """By ask name, in coherent units."""


class SolvedProblem:
    def __init__(self, probe: Draw, in_symbols: bool = True, lenient: bool = False) -> None:
        """Signs and ranks are settled at the probe. A lenient solution skips the author's
        conditions, for values that the user has set."""
        self.problem = problem = probe.problem
        self.probe = probe
        self.lenient = lenient
        self._witnesses = cache(self._find_witnesses)
        asks = {f"ask[{ask.name}].answer": ask.symbol for ask in problem.asks}
        self._answers = Formulas(problem, partial(solve_model, problem), asks)
        self._watched = Formulas(*watched(problem))
        if in_symbols:
            self._answers.derive(self.field())
            if self._watched.wanted:
                self._watched.derive(self.field())
        self.formulas: dict[str, Expr | None] = {
            name.name: self._answers.closed.get(place) for place, name in asks.items()
        }
        self.sample: Variant
        """One fixed, valid draw."""

    def field(self, keep_derived: bool = False) -> ClosedField:
        """For further work in symbols, with the signs of this solution."""
        return closed_field(self.probe, self._witnesses, keep_derived)

    @property
    def patience(self) -> int:
        """How many draws to try in a row before giving up."""
        quick = all(len(f.closed) == len(f.wanted) for f in (self._answers, self._watched))
        return MOST_DRAWS if quick or not self.problem.structure else MOST_SOLVED_DRAWS

    def variant(self, draw: Draw) -> Variant:
        """Raises InvalidDraw."""
        with located(self.problem.file):
            try:
                return self._variant(draw)
            except InvalidDraw:
                raise
            except FlechaError as error:
                raise InvalidDraw.of(
                    error, "not real" if isinstance(error, NotReal) else "singular"
                ) from None

    def _variant(self, draw: Draw) -> Variant:
        problem, point = self.problem, point_of(draw)
        if not self.lenient:
            need_conditions_on_data(problem, point)
        if guard := self._answers.broken_guard(point) or self._watched.broken_guard(point):
            self._answers.values(point, in_numbers=True)  # A worse fault, if there is one.
            raise InvalidDraw(
                f"the solution needs {guard.what}, which these values break. Add a `require`.",
                place="parameters",
                reason="unlike",
            )
        balls = dict(
            zip(self._answers.wanted.values(), self._answers.values(point).values(), strict=True)
        )
        others = self._watched.values(point)
        if not self.lenient:
            need_conditions_on_answers(problem, point | balls, others)
        need_taut_cables(others)
        return Variant(draw, {name.name: float(ball) for name, ball in balls.items()})

    def _find_witnesses(self) -> Sequence[Point]:
        draws = islice(_plausible(self.problem, None), _WITNESSES)
        return [point_of(draw) for draw in draws] if self.problem.parameters else []


@lru_cache(maxsize=256)
def solve_problem(problem: Problem) -> SolvedProblem:
    return solve_with(problem, {})


def solve_with(problem: Problem, pinned: Pinned) -> SolvedProblem:
    """The solution whose sample has these values, and for the rest a valid draw if there is one."""
    with located(problem.file):
        try:
            return _solve(problem, pinned, lenient=False)
        except InvalidDraw as error:
            if not pinned or error.reason != "unmet":
                raise
        return _solve(problem, pinned, lenient=True)


def _solve(problem: Problem, pinned: Pinned, lenient: bool) -> SolvedProblem:
    """Tries a few probes, since one may be special; then numbers, since all may be."""
    probes = list(islice(_plausible(problem, pinned, lenient), _PROBES))
    faults: list[FlechaError] = []
    for probe, in_symbols in [*((probe, True) for probe in probes), (probes[0], False)]:
        try:
            solved = SolvedProblem(probe, in_symbols, lenient)
            solved.sample = first_valid(solved, _plausible(problem, pinned, lenient))
        except FlechaError as error:
            faults.append(error)
            if (
                isinstance(error, InvalidDraw)
                and error.reason in ("unmet", "cable")
                and not in_symbols
            ):
                break
            if isinstance(error, InvalidDraw) and error.reason in ("unmet", "cable"):
                raise
        else:
            return solved
    raise faults[-1]


def first_valid(solved: SolvedProblem, draws: Iterator[Draw]) -> Variant:
    faults: dict[tuple[str, str], list[InvalidDraw]] = {}
    grave = 0
    for draw in islice(draws, solved.patience):
        try:
            return solved.variant(draw)
        except InvalidDraw as fault:
            faults.setdefault((fault.reason, fault.place), []).append(fault)
            grave += fault.reason not in ("unmet", "cable")
            if grave > MOST_SOLVED_DRAWS:
                break
    raise max(faults.values(), key=len)[0]


def _plausible(problem: Problem, pinned: Pinned | None, lenient: bool = False) -> Iterator[Draw]:
    """Distinct draws that meet the conditions on data; those with nodes in order come first."""
    seen, later, faults = set(), [], []
    free = any(
        len(p.values) > 1 and p.name not in (pinned or {}) for p in problem.parameters.values()
    )
    for draw in islice(candidates(problem, "", "", pinned), MOST_DRAWS if free else 1):
        if (values := tuple(draw.values.values())) in seen:
            continue
        seen.add(values)
        try:
            point = point_of(draw)
            if not lenient:
                need_conditions_on_data(problem, point)
            if doubles_back(draw):
                later.append(draw)
            else:
                yield draw
        except (InvalidDraw, NotReal) as fault:
            faults.append(fault)
    if len(faults) == len(seen):
        raise faults[0]
    if len(later) + len(faults) == len(seen):
        yield from later
