"""A displacement by Castigliano's theorem or by a unit load, and the strain energy."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import sympy
from sympy import Expr, Symbol

from generator.figures.annotations import Action
from generator.mechanics.ratios import size_of
from generator.mechanics.unknowns import MemberForce, Unknown
from generator.model.structure import NodeLoad
from generator.model.units import Unit
from generator.solution import sketches
from generator.solution.calculus import symbols_in
from generator.solution.case import Case, Cause, Loading
from generator.solution.names import point_tex
from generator.solution.redundants import energy_letter
from generator.solution.script import SHORT
from generator.solution.steps import Equality, Rule, Side
from generator.solution.targets import Derivation, Movement, usual_unit
from generator.solution.work import Notation, Work, barred, partial_by
from generator.solution.work_tables import (
    bar_table,
    bar_terms,
    contribution_table,
    linear,
    written_out,
)
from generator.typeset.document import Line, Math

_SHORT_FUNCTION = 26


@dataclass(frozen=True)
class _Probe:
    """The load that measures a movement: real, fictitious, or with no symbol a unit load."""

    load: Symbol | None = None
    is_real: bool = False
    scale: Expr = sympy.S.One
    """The movement over the derivative of the energy."""


def displacement(case: Case, movement: Movement, name: Symbol) -> Derivation:
    script, field = case.script, case.script.field
    on_whole = movement.by_shares and bool(case.redundants)
    probe = _probe(case, movement, on_whole)
    loads = {freedom: field.of(size / probe.scale) for freedom, size in movement.loads}
    state = case.statics.carrying(loads)
    if on_whole:
        state = case.analysis.least_work.compatible(state, loaded=False)
    work = Work(case, Cause(case.statics, state), [case.final])
    if not work.terms:
        script.say(script.line("motion.none", name=script.math(name)))
        return Derivation((), sympy.S.Zero)
    virtual = partial_by(script.tex(probe.load)) if probe.load else barred
    script.say(*_introduction(case, movement, probe, on_whole, name), *work.legend())
    if not probe.is_real:
        _draw(case, movement, probe, on_whole)
    if not case.is_large:
        _write_virtual_forces(work, probe)
    real = _shortest(work)
    unit = usual_unit(movement, script)
    _tabulate(work, real, virtual, unit if probe.scale == 1 else None)
    sides: list[Side] = [_scaled(work.rule(virtual), script.tex(probe.scale))]
    if probe.load:
        derivative = virtual(energy_letter(work))
        if not probe.is_real:
            derivative = rf"\left.{derivative}\right|_{{{script.tex(probe.load)} = 0}}"
        sides.insert(0, _scaled(Rule((derivative,)), script.tex(probe.scale)))
    sides += _results(work, real, probe.scale)
    scale = field.of(probe.scale)
    shares = {share: value * scale for share, value in work.shares.items()}
    is_unique = on_whole or not case.redundants
    return Derivation(tuple(sides), (work.total() * scale).expr, shares if is_unique else {})


def strain_energy(case: Case) -> Derivation:
    work, half = Work(case, case.final, [case.final], strains=False), sympy.S.Half
    _tabulate(work, work.real, None, case.script.unit("energy"))
    sides = (work.rule(None), *written_out(work, work.real, half))
    shares = {share: value / 2 for share, value in work.shares.items()}
    return Derivation(sides, (work.total() / 2).expr, shares)


def _results(work: Work, real: Loading, scale: Expr) -> list[Side]:
    """Where the redundants' own formulas are long, the result is left in terms of them."""
    if len(real) > 1 and size_of(work.total().expr) > SHORT:
        work = Work(work.case, work.virtual, real)
        return [*written_out(work, real, scale), work.case.script.written(scale * linear(work))]
    sides = written_out(work, real, scale)
    return sides if len(real) == 1 else sides[:1]


def _shortest(work: Work) -> Loading:
    """The real forces with the redundants' values put in, unless that makes them long."""
    case = work.case
    if not case.redundants or case.is_large:
        return work.real
    sizes = (size_of(term.write(work.real).factors[0]) for term in work.terms)
    return work.real if max(sizes) <= _SHORT_FUNCTION else case.loading


def _tabulate(work: Work, real: Loading, virtual: Notation | None, unit: Unit | None) -> None:
    case, script = work.case, work.case.script
    if work.case.is_large and case.beams and unit:
        script.steps.append(
            contribution_table(work, unit, sympy.S.One if virtual else sympy.S.Half)
        )
    elif bar_terms(work):
        work = Work(case, work.virtual, real) if len(real) > 1 else work
        imposed = any(not term.is_elastic for term in bar_terms(work))
        script.say(script.once("work.free_change") if imposed else ())
        script.steps.append(bar_table(work, real, virtual, unit))


def _scaled(rule: Rule, factor: str) -> Rule:
    if factor == "1":
        return rule
    factor = "-" if factor == "-1" else factor
    first, *rest = rule.pieces
    if not rest and not first.startswith("-"):
        return Rule((f"{factor} {first}",))
    pieces = [rf"{factor}\biggl[{first}", *rest]
    return Rule((*pieces[:-1], pieces[-1] + r"\biggr]"))


def _probe(case: Case, movement: Movement, on_whole: bool) -> _Probe:
    script = case.script
    if script.method != "castigliano" or on_whole or case.is_large:
        return _Probe()
    if script.field.closed and (real := _real_load(case, movement)):
        return real
    choices = ("M_{Q}", "M_{f}") if movement.turns else ("Q", "F", "Q_{f}")
    return _Probe(script.names.of(("fictitious", movement.turns), *choices))


def _real_load(case: Case, movement: Movement) -> _Probe | None:
    """A symbol that stands for these very loads and for nothing else."""
    structure, wanted = case.structure, dict(movement.loads)
    sizes: dict[object, Expr] = {}
    for load in (load for load in structure.loads if isinstance(load, NodeLoad)):
        for direction, size in load.components.items():
            sizes[load.node, direction, None] = sizes.get((load.node, direction, None), 0) + size
    first, size = movement.loads[0]
    others = tuple(load for load in structure.loads if not isinstance(load, NodeLoad))
    elsewhere = symbols_in(replace(structure, loads=others))
    derived = case.script.problem.derived
    elsewhere |= {
        name
        for used in symbols_in(structure) & derived.keys()
        for name in derived[used].free_symbols
    }
    for name in sorted(sympy.S(sizes.get(first, 0)).free_symbols - elsewhere, key=str):
        rates = {key: rate for key, each in sizes.items() if (rate := each.diff(name)) != 0}
        scale = size / rates[first]
        if scale.is_Rational and {key: rate * scale for key, rate in rates.items()} == wanted:
            return _Probe(name, True, scale)
    return None


def _introduction(
    case: Case, movement: Movement, probe: _Probe, on_whole: bool, name: Symbol
) -> list[Line]:
    script = case.script
    nodes = dict.fromkeys(freedom.node for freedom, _ in movement.loads)
    is_pair = len({(f.node, f.member) for f, _ in movement.loads}) > 1
    kind = ("couple" if movement.turns else "force") + "s" * is_pair
    method = "real" if probe.is_real else "fictitious" if probe.load else "unit"
    sentence = script.line(
        f"motion.{method}.{kind}",
        load=script.math(probe.load or sympy.S.One),
        place=script.listed([Math(point_tex(node)) for node in nodes]),
        name=script.math(name),
    )
    if not case.redundants:
        return [sentence]
    where = "whole" if on_whole else "held" if probe.load else "released"
    return [sentence, script.once(f"motion.{where}")]


def _draw(case: Case, movement: Movement, probe: _Probe, on_whole: bool) -> None:
    script, actions = case.script, []
    for (node, direction, member), size in movement.loads:
        sign = 1 if float(script.field.of(size)) > 0 else -1
        tex = script.inline(sign * size * (probe.load or 1))
        actions.append(Action(node, direction, tex, sign, member=member))
    caption = "fictitious" if probe.load else "unit"
    script.draw(sketches.released(case, caption, actions, bool(probe.load), cut=not on_whole))


def _write_virtual_forces(work: Work, probe: _Probe) -> None:
    case, script = work.case, work.case.script
    tabled = bar_terms(work)
    unknowns = list(dict.fromkeys(term.unknown for term in work.terms if term not in tabled))
    reactions = [r for r in case.reactions if r in unknowns]
    held = {r.node for r in case.reactions if r not in case.statics.redundants} - case.anchors
    if len(held) > 1 and not probe.is_real:
        reactions = [r for r in case.reactions if r in work.virtual.state and r.node in held]
    equalities = (_virtual(work, probe, r, case.amount, r in unknowns) for r in reactions)
    script.show(*(each for some in equalities for each in some))
    forces = [unknown for unknown in unknowns if isinstance(unknown, MemberForce)]

    def function(unknown: Unknown, loading: Loading) -> Expr:
        assert isinstance(unknown, MemberForce)
        return case.function(*unknown, loading)

    lines = [_virtual(work, probe, force, function, True) for force in forces]
    for line in lines if len(lines) and len(lines[0]) > 1 else [sum(lines, [])]:
        script.show(*line)


def _virtual(
    work: Work, probe: _Probe, unknown: Unknown, of: Callable[..., Expr], derived: bool
) -> Sequence[Equality]:
    """A force with the fictitious load and its derivative, or its value under the unit load."""
    case, script = work.case, work.case.script
    sign, name = case.own_name(unknown).as_coeff_Mul()
    rate = script.written(sign * of(unknown, [work.virtual]))
    if probe.load is None:
        return [Equality((Rule((barred(script.tex(name)),)), rate))]
    derivative = (sympy.Derivative(name, probe.load), rate)
    if probe.is_real:
        return [Equality(derivative)]
    loading = [*case.loading, replace(work.virtual, factor=probe.load)]
    where = {name: script.written(sign * of(unknown, loading))}
    with_load = Equality((name, where[name]), where=where)
    return [with_load, Equality(derivative, where=where)] if derived else [with_load]
