from math import pi

import pytest

from generator.check.agreement import Disagreement, confirm
from generator.model.draw import Draw
from generator.problem.reader import parse_problem
from generator.variants.solved import Variant

DATA = """
[parameters]
L = { value = 2, unit = "m" }
P = { value = 3, unit = "kN" }
F = { value = 0, unit = "kN" }
EI = { value = 4, unit = "MN*m^2" }
x = { value = 0.5, unit = "m" }
[derived]
W = "P + F"
"""
CANTILEVER = """
[structure]
nodes = { A = [0, 0], B = ["L", 0] }
members = [{ path = ["A", "B"], EI = "EI" }]
supports = [{ at = "A", type = "fixed" }]
loads = [{ at = "B", Fy = "-W" }]
"""
TIP = 3e3 * 8 / (3 * 4e6)


def variant(answer, value, model=CANTILEVER):
    problem = parse_problem(f'{DATA}{model}[[ask]]\nname = "y"\nanswer = "{answer}"', "beam")
    values = {name: parameter.values[0] for name, parameter in problem.parameters.items()}
    return Variant(Draw(problem, values), {"y": value})


@pytest.mark.parametrize(
    ("answer", "right"),
    [
        ("-uy(B)", TIP),
        ("diff(U(), P)", TIP),
        ("diff(U(), F)", TIP),
        ("diff(diff(U(), P), P)", TIP / 3e3),
        ("diff(M(A, B, x), x)", 3e3),
        ("integrate(M(A, B, s)^2/(2*EI), s, 0, L)", 3e3 * TIP / 2),
        ("integrate(M(A, B, s)*diff(M(A, B, s), P)/EI, s, 0, L)", TIP),
        ("integrate(abs(M(A, B, s) + P*L/1000), s, L, 0)", -3e3 * (1.998**2 + 0.002**2) / 2),
        ("integrate(-uy(B), P, 0, P)", 3e3 * TIP / 2),
        ("sqrt(ux(B)^2 + uy(B)^2)", TIP),
        ("integrate(2*sqrt(L^2 - z^2), z, -L, L)", 4 * pi),
        ("diff(W*x^3, x)", 2250),
    ],
)
def test_the_right_value_passes_and_one_a_little_off_fails(answer, right):
    assert confirm(variant(answer, right))["y"] >= abs(right) * 0.999
    with pytest.raises(Disagreement):
        confirm(variant(answer, right * 1.002))


def test_a_disagreement_names_the_ask_the_values_and_both_results():
    with pytest.raises(Disagreement) as caught:
        confirm(variant("uy(B)", TIP))
    for part in ("beam.toml", "ask[y]", "L = 2 m", "P = 3 kN", "gives 0.002 m", "gives -0.002 m"):
        assert part in str(caught.value)


def test_an_undetermined_answer_is_not_confirmed():
    sliding = CANTILEVER.replace('type = "fixed"', 'hold = ["y", "rz"]')
    with pytest.raises(Disagreement, match="undetermined"):
        confirm(variant("ux(B)", 0, sliding))


def test_a_free_body_with_no_load_raises_no_alarm():
    free = CANTILEVER.replace('{ at = "A", type = "fixed" }', "").replace("-W", "F")
    assert confirm(variant("uy(B) - uy(A) - L*rz(A)", 0, free)) == {"y": 0}


@pytest.mark.parametrize(
    ("answer", "model", "scale"),
    [
        ("ux(B)", CANTILEVER, TIP),
        ("M(B, A)", CANTILEVER, 6e3),
        ("N(A, B)/x^2", CANTILEVER, 12e3),
        ("L - 4*x", "", 2),
        ("P*sin(pi*L/(4*x))", "", 3e3),
    ],
)
def test_a_zero_has_the_scale_of_like_quantities(answer, model, scale):
    assert confirm(variant(answer, 0, model))["y"] == pytest.approx(scale, rel=0.02)
    with pytest.raises(Disagreement):
        confirm(variant(answer, scale * 1e-6, model))
