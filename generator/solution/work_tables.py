"""Work as a table: bar by bar for a truss, and member by member for a large structure."""

from collections.abc import Mapping

import sympy
from sympy import Expr

from generator.mechanics.unknowns import MemberForce
from generator.model.units import Unit
from generator.solution.case import Case, Cause, Loading
from generator.solution.internal_forces import heading, member_cell, side_by_side
from generator.solution.names import point_tex
from generator.solution.steps import Equality, Grid, Product, Side, Sum, Value
from generator.solution.work import Notation, Term, Work, link_data
from generator.typeset.document import Line, Math

Cell = Line | Equality | Value
_FEWEST_BARS = 2


def bar_terms(work: Work) -> list[Term]:
    """Those that go in a table of bars. None, if there are too few for one."""
    case = work.case
    bars = [i for i in case.links if case.structure.members[i].spring is None]
    terms = [term for term in work.terms if term.unknown[0] in bars]
    return terms if len(bars) >= _FEWEST_BARS and (len(terms) > 2 or not case.beams) else []


def written_out(work: Work, real: Loading, weight: Expr = sympy.S.One) -> list[Side]:
    """The terms with their functions, then the value of each. The bars of a table are summed."""
    script, tabled = work.case.script, bar_terms(work)
    if work.case.is_large or len(tabled) == len(work.terms):
        return []
    rest = work.only([term for term in work.terms if term not in tabled])
    bars = [script.written(weight * linear(work, tabled))] if tabled else []
    sides: list[Side] = [Sum((*rest.written(real, weight).terms, *bars))]
    groups: dict[Product, list[Term]] = {}
    for term in rest.terms:
        groups.setdefault(term.write(real), []).append(term)
    values = [script.written(weight * linear(work, group)) for group in groups.values()] + bars
    if len(work.real) == 1 and len(values) > 1:
        sides.append(Sum(tuple(value for value in values if value != 0)))
    return sides


def linear(work: Work, terms: list[Term] | None = None) -> Expr:
    """The sum of these terms, in the factors of the real loading."""
    return sympy.Add(*(c.factor * work.total(c.factor, terms).expr for c in work.real))


def bar_table(work: Work, real: Loading, virtual: Notation | None, unit: Unit | None) -> Grid:
    """L, EA, N, the virtual N and their product. Without `virtual`, each bar's strain energy."""
    case, script, terms = work.case, work.case.script, bar_terms(work)
    imposed = any(not term.is_elastic for term in terms)
    stretch = r"\left(\frac{N L}{EA} + \Delta L\right)" if imposed else r"\frac{N L}{EA}"
    product = stretch + virtual("N") if virtual else r"\frac{N^{2} L}{2EA}"
    columns = ["L", "EA", "N", *[r"\Delta L"] * imposed, *([virtual("N")] if virtual else [])]
    weight = sympy.S.One if virtual else sympy.S.Half
    rows: list[list[Cell]] = []
    for bar in dict.fromkeys(t.unknown.member for t in terms if isinstance(t.unknown, MemberForce)):
        own = [term for term in terms if term.unknown[0] == bar]
        force, element = MemberForce(bar, "N"), case.statics.elements[bar]
        is_rigid = "N" not in element.compliances
        length, rigidity = (
            (element.axis.length.expr, sympy.oo) if is_rigid else link_data(case, bar)
        )
        free = sympy.Add(*(term.write(real).factors[0] for term in own if not term.is_elastic))
        n, unit_n = case.amount(force, real), case.amount(force, [work.virtual])
        data = [length, rigidity, n, *[free] * imposed, *([unit_n] if virtual else [])]
        value = script.written(weight * linear(work, own))
        result = Equality((weight * (n * length / rigidity + free) * unit_n, value))
        rows.append(
            [member_cell(case, bar), *(Equality((script.written(d),)) for d in data), result]
        )
        rows[-1] += [Value(value, unit)] if unit and value.free_symbols else []
    header = [script.line("table.bar"), *map(heading, [*columns, product])]
    if unit and any(len(row) > len(header) for row in rows):
        rows = [row + [Value(sympy.S.Zero, unit)] * (len(row) == len(header)) for row in rows]
        header.append(script.line("table.value", unit=unit_label(unit)))
    return Grid(tuple(header), tuple(map(tuple, rows)))


def unit_label(unit: Unit) -> Line:
    return heading("", unit) if unit.text else ()


def contribution_table(work: Work, unit: Unit, weight: Expr = sympy.S.One) -> Grid:
    """What each member and support adds."""
    case, script = work.case, work.case.script
    entries: list[list[Cell]] = []
    for owner in dict.fromkeys(term.unknown[0] for term in work.terms):
        name = member_cell(case, owner) if isinstance(owner, int) else (Math(point_tex(owner)),)
        own = [term for term in work.terms if term.unknown[0] == owner]
        entries.append([name, Value(weight * linear(work, own), unit)])
    header = [script.line("table.member"), script.line("table.term", unit=unit_label(unit))]
    return side_by_side(header, entries, 3)


def state_table(case: Case, states: Mapping[str, Cause]) -> Grid:
    """L, EA and the force in each state, which is named by its heading."""
    script = case.script
    rows = []
    for bar in case.links:
        element = case.statics.elements[bar]
        forces = (case.amount(MemberForce(bar, "N"), [cause]) for cause in states.values())
        if element.member.spring is None and "N" in element.compliances:
            data = (Equality((script.written(each),)) for each in (*link_data(case, bar), *forces))
            rows.append((member_cell(case, bar), *data))
    return Grid((script.line("table.bar"), *map(heading, ["L", "EA", *states])), tuple(rows))
