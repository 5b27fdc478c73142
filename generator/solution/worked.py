"""The worked solution of one variant."""

from generator.notation.symbols import symbol_tex
from generator.typeset.document import Block, Equation, Math, Quantity
from generator.typeset.formulas import formula_maths, given_quantities
from generator.variants.settings import SolutionStyle
from generator.variants.solved import Variant, solve_problem
from generator.wording import Wording


def worked_solution(variant: Variant, wording: Wording, style: SolutionStyle) -> tuple[Block, ...]:
    """What follows the statement."""
    problem, mark = variant.draw.problem, wording.decimal_mark
    blocks = []
    for ask in problem.asks:
        pieces = [Math(symbol_tex(ask.name, problem))]
        if (formula := solve_problem(problem).formulas[ask.name]) is not None:
            pieces += formula_maths(formula, problem, mark)
            pieces += formula_maths(formula, problem, mark, given_quantities(variant.draw))
        value = Quantity(variant.answers[ask.name] / ask.unit.size, ask.unit)
        blocks.append(Equation((*pieces, Math("= #0;", (value,)))))
    return tuple(blocks)
