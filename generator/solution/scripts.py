"""The script for a variant: the problem's own in symbols if it holds there, or one in numbers."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from flint import arb
from sympy import Expr, Symbol

from generator.errors import FlechaError
from generator.mechanics.balls import Point, point_of
from generator.mechanics.closed_field import ClosedField
from generator.mechanics.faults import NoClosedForm
from generator.mechanics.field import Field
from generator.model.evaluate import NotReal
from generator.model.problem import Method, Problem
from generator.model.queries import Query
from generator.model.structure import S
from generator.model.units import NUMBER
from generator.solution.calculus import symbols_in
from generator.solution.outline import write, write_results
from generator.solution.script import Script, Values
from generator.solution.symmetry import Symmetry, symmetry_of
from generator.variants.solved import Variant, solve_problem
from generator.wording import Wording

_AGREEMENT = 1e-7
_KILO = 1000


@dataclass(frozen=True)
class Draft:
    script: Script
    fields: Sequence[Field]
    """Those whose guards it rests on."""


def script_for(variant: Variant, wording: Wording, method: Method) -> tuple[Script, Values]:
    """The first that gives this variant's own answers, so that nothing false is printed.

    Failing all, the answers alone.
    """
    point = point_of(variant.draw)
    for draft in _drafts(variant, wording, method, point):
        script = draft.script
        with suppress(NotReal):
            if all(_guards_hold(field, point) for field in draft.fields):
                measured = {name: arb(find(variant.draw)) for name, find in script.measured.items()}
                given = point if script.field.closed else script.field.point
                values = Values({**given, **measured}, script.meanings)
                if _agrees(script, values, variant):
                    return script, values
    script = write_results(Script(variant.draw.problem, wording, method, Field(point)))
    return script, Values(point, {})


def _drafts(variant: Variant, wording: Wording, method: Method, point: Point) -> Iterator[Draft]:
    problem = variant.draw.problem
    for mirrored in (True, False):
        if draft := _in_symbols(problem, wording, method, mirrored):
            yield draft
    # A constant with a unit of force in it holds in newtons alone.
    for newtons, mirrored in ((_KILO if problem.dimensions else 1, True), (1, False)):
        scaled = {n: v / newtons ** _force_power(problem, n) for n, v in point.items()}
        script = Script(problem, wording, method, Field(scaled), newtons)
        with suppress(FlechaError):
            yield _written(script, {}, mirrored)


def _force_power(problem: Problem, name: Symbol) -> arb:
    return arb(float(problem.dimensions.get(name, NUMBER)[1]))


@lru_cache(maxsize=512)
def _in_symbols(problem: Problem, wording: Wording, method: Method, mirrored: bool) -> Draft | None:
    if problem.structure and not symbols_in(problem.structure) - {S}:
        return None
    try:
        solved = solve_problem(problem)
        script = Script(problem, wording, method, solved.field(keep_derived=True))
        return _written(script, solved.formulas, mirrored)
    except (NoClosedForm, FlechaError):
        return None


def _written(script: Script, formulas: Mapping[str, Expr | None], mirrored: bool) -> Draft:
    fields = [script.field]

    def symmetry(targets: tuple[Query, ...]) -> Symmetry | None:
        found = _symmetry(script.problem, targets) if mirrored else None
        fields.extend([found.parts[0].halves[0].field] if found else [])
        return found

    return Draft(write(script, formulas, symmetry), fields)


@lru_cache(maxsize=512)
def _symmetry(problem: Problem, targets: tuple[Query, ...]) -> Symmetry | None:
    assert problem.structure
    try:
        return symmetry_of(problem.structure, targets, solve_problem(problem).field(True))
    except (NoClosedForm, FlechaError):
        return None


def _guards_hold(field: Field, point: Point) -> bool:
    guards = field.guards.values() if isinstance(field, ClosedField) else ()
    everywhere = {**field.point, **point}
    return all(guard.holds(everywhere) for guard in guards)


def _agrees(script: Script, values: Values, variant: Variant) -> bool:
    for ask, formula in script.checks:
        found = values.of(formula) * script.newtons ** float(ask.unit.dimension[1])
        key = variant.answers[ask.name]
        if abs(found - key) > _AGREEMENT * (abs(key) or ask.unit.size * 1e-5):
            return False
    return True
