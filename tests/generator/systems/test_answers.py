"""Answers against results worked by hand, and against the numeric solution."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice

import pytest

from generator.check.agreement import Disagreement, confirm
from generator.model.draw import Draw
from generator.model.evaluate import as_float
from generator.variants.drawing import variants
from generator.variants.solved import solve_problem
from generator.variants.validity import InvalidDraw


def test_answers_are_those_worked_by_hand(solved):
    for variant in islice(variants(solved, "seed", "student"), 3):
        for ask in solved.problem.asks:
            is_number = isinstance(ask.expect, float)
            expected = ask.expect if is_number else as_float(ask.expect, variant.draw.floats)
            assert variant.answers[ask.name] == pytest.approx(
                expected, rel=1e-6 if is_number else 1e-12
            )


def test_the_numeric_solution_agrees_and_would_notice_a_small_error(solved):
    sample = solved.sample
    scales = confirm(sample)
    name = solved.problem.asks[0].name
    wrong = {**sample.answers, name: sample.answers[name] + 1e-5 * scales[name]}
    with pytest.raises(Disagreement):
        confirm(replace(sample, answers=wrong))


def test_only_transcendental_roots_and_verdicts_lack_a_closed_form(solved):
    missing = {name for name, formula in solved.formulas.items() if formula is None}
    expected = {"buckled-column": {"theta", "bent", "upright"}, "hanging-chain": {"S"}}
    assert missing == expected.get(solved.problem.id, set())


def test_the_linkage_has_the_textbook_formula(edited):
    assert str(solve_problem(edited("two-bar-linkage")).formulas["theta"]) == "2*atan(2*P/(g*m))"


def test_a_closed_form_is_not_used_where_its_root_leaves_the_range(edited):
    problem = edited("two-bar-linkage", "to = 180", "to = 120", "between = [25, 140]", "")
    solved = solve_problem(problem)
    draw = Draw(problem, {"m": Fraction(4), "P": Fraction(120), "g": Fraction("9.81")})
    with pytest.raises(InvalidDraw, match="no isolated equilibrium"):
        solved.variant(draw)


def test_equal_critical_loads_are_both_found(edited):
    """Two columns side by side."""
    problem = edited(
        "two-link-column",
        '["L*sin(theta_1) + L*sin(theta_2)", "L*cos(theta_1) + L*cos(theta_2)"]',
        '["L + L*sin(theta_2)", "L*cos(theta_2)"]\nnodes.D = ["L", 0]',
        '{ path = ["B", "C"] }',
        '{ path = ["D", "C"] }',
        '{ path = ["A", "B", "C"], type = "torsion-spring", k = "K_2" },',
        "",
        "supports = [",
        'supports = [{ at = "D", type = "pin", springs = { rz = "K_1" } }, ',
        "loads = [",
        'loads = [{ at = "B", Fy = "-P" }, ',
        "mode(theta_2/theta_1, P)",
        "1",
    )
    solved = solve_problem(problem)
    assert [str(solved.formulas[name]) for name in ("P_1", "P_2")] == ["K_1/L", "K_1/L"]
    confirm(solved.sample)


def test_a_force_that_follows_the_link_does_no_virtual_work(edited):
    problem = edited(
        "slider-crank",
        '{ at = "C", Fx = "-F" }',
        '{ at = "B", Fx = "-F*cos(theta)", Fy = "-F*sin(theta)" }',
    )
    sample = solve_problem(problem).sample
    assert sample.answers == {"M": 0, "Q": 0}
    confirm(sample)


def test_a_torsion_spring_counts_whole_turns(edited):
    problem = edited(
        "rigid-column-buckling",
        "from = -90, to = 90",
        "from = -400, to = 400",
        "stiffness(Q, Q, P=P_Q)",
        "potential(Q=2*pi, P=0)",
    )
    solved = solve_problem(problem)
    assert str(solved.formulas["Pi_QQ"]) == "2*pi**2*K"
    confirm(solved.sample)
