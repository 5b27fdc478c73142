import math

import pytest

from grader.marking.stored_formulas import value_of

VALUES = {"E": 2.0, "I": 3.0, "EI": 5.0, "x": 0.5, "e": 7.0, "sin": 11.0, "L_1": 4.0, "L1": 9.0}


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("-x**2/E*I + EI", 4.625),
        ("1.500*E**-1 + 2**I**2", 512.75),
        ("L_1 - L1 + 2*E+1", 0),
        ("1e-3*e + 2E+2", 200.007),
        ("log(e)*pi", math.log(7) * math.pi),
        ("sin*sin(x)", 11 * math.sin(0.5)),
        ("max(E, I, EI) - min(1,2)", 4),
        ("integrate(s*E, s, 0, I)", 9),
        (" + ".join(["x"] * 200), 100),
    ],
    ids=lambda case: str(case)[:24],
)
def test_a_stored_formula_means_what_it_does_in_a_problem_file(formula, value):
    assert value_of(formula, VALUES) == pytest.approx(value)


@pytest.mark.parametrize("formula", ["sqrt(-x)", "E/(x - x)", "missing"])
def test_one_without_a_value_is_nan(formula):
    assert math.isnan(value_of(formula, VALUES))
