import math
import re

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st
from sympy import Rational, cos, pi, sin, sqrt

from generator.notation.formulas import formula_pieces, formula_tex, tex_width
from generator.notation.symbols import symbol_tex
from generator.problem.reader import parse_problem

L, q, EI, P, a, b, E, A, h, nu, theta, s, x = sympy.symbols(
    "L q EI P a b E A h nu theta s x", real=True
)


@pytest.mark.parametrize(
    ("name", "tex"),
    [
        ("delta_B", r"\delta_{B}"),
        ("EA_c", "EA_{c}"),
        ("dT", r"\Delta T"),
        ("Pi_QQ", r"\Pi_{QQ}"),
        ("f_rectangle", r"f_{\mathrm{rectangle}}"),
        ("r1", "r_{1}"),
        ("GAs", "GA_{s}"),
        ("eta", r"\eta"),
        ("sigma_xy", r"\sigma_{xy}"),
        ("δ_B", r"\delta_{B}"),
        ("N_bar_1", r"\bar{N}_{1}"),
        ("error", r"\mathrm{error}"),
    ],
)
def test_names_spell_symbols(name, tex):
    assert symbol_tex(name) == tex


@pytest.mark.parametrize(
    ("expression", "tex"),
    [
        (q * L**4 / (8 * EI), r"\frac{qL^{4}}{8EI}"),
        (4 * P * L**3 / (E * b * h**3), r"\frac{4PL^{3}}{Ebh^{3}}"),
        (P * L / (A * E), r"\frac{PL}{EA}"),
        (b - a, "b - a"),
        (-P * (x - L), "P(L - x)"),
        (P * (-a - b), "-P(a + b)"),
        (P * (12 + 12 * nu), r"12P(1 + \nu)"),
        (1 + cos(theta) ** 3, r"1 + \cos^{3} \theta"),
        (q * L * s - q * s**2 / 2 + P * L, r"PL + qLs - \frac{qs^{2}}{2}"),
        ((pi / 4 - 2 / pi) * P / EI, r"\frac{P}{EI}\left(\frac{\pi}{4} - \frac{2}{\pi}\right)"),
        (sum(sympy.symbols("P_1 P_2")) ** 2, "(P_{1} + P_{2})^{2}"),
        (P * sympy.Symbol("a_{1}+b_{2}"), "P\\,(a_{1}+b_{2})"),
        (sqrt(2) * P, r"\sqrt{2}\,P"),
        (Rational("9.81") * P, "9.81P"),
        (sympy.Integral(s + a, (s, 0, L)), r"\int_{0}^{L} (a + s)\,ds"),
    ],
)
def test_formulas_read_as_a_textbooks(expression, tex):
    assert formula_tex(expression) == tex


def test_units_order_factors_whatever_their_names():
    toml = """
    parameters.a = { value = 2, unit = "m" }
    parameters.z = { value = 3, unit = "kN", latex = "F^*" }
    ask = [{ name = "M", answer = "a*z", unit = "kN*m" }]
    """
    problem = parse_problem(toml, "lever", "lever.toml")
    assert formula_tex(problem.asks[0].answer, problem) == r"F^*\,a"


def test_numbers_in_slots_are_bracketed_where_they_multiply_or_are_negative():
    pieces = formula_pieces(q * L**2 / 2 + P - a, None, ".", (q, L, P, a), frozenset({a}))
    assert pieces == ("#2;", r"+ \frac{(#0;)(#1;)^{2}}{2}", "- (#3;)")


def test_a_long_numerator_opens_into_pieces():
    total = sum(math.prod(sympy.symbols(f"a{i} b{i} c{i}")) for i in range(20))
    pieces = formula_pieces(total / EI)
    assert len(pieces) == 20
    assert max(map(tex_width, pieces)) < 20


def value_of(tex, values):
    """Reads printed arithmetic back, as a student with a calculator would."""
    tex = re.sub(r"\\(left|right|bigg?[lr]|,|cdot|times)", " ", tex)
    tex = re.sub(r"#(\d+);", lambda m: f" {values[int(m[1])]} ", tex)
    tokens = [*re.findall(r"\\[a-z]+|[\d.]+|\S", tex.translate(str.maketrans("[]{}", "()()"))), ")"]

    def total():
        result, sign = 0, 1
        while (token := tokens[0]) != ")":
            if token in "+-":
                sign *= -1 if tokens.pop(0) == "-" else 1
                continue
            term = 1
            while tokens[0] not in "+-)":
                factor = atom()
                term *= factor ** (tokens.pop(0) and atom()) if tokens[0] == "^" else factor
            result, sign = result + sign * term, 1
        tokens.pop(0)
        return result

    def atom():
        token = tokens.pop(0)
        if token == r"\frac":
            return atom() / atom()
        if token == r"\sin":
            power = (tokens.pop(0) and atom()) if tokens[0] == "^" else 1
            return math.sin(atom()) ** power
        return total() if token == "(" else float(token)

    return total()


VALUES = {P: -1.7, L: 2.3, a: -0.6, EI: 5.1}
expressions = st.recursive(
    st.sampled_from([*VALUES, Rational(2), Rational(-3, 4), sin(a), sin(L)]),
    lambda inner: st.one_of(
        st.builds(lambda u, v: u + v, inner, inner),
        st.builds(lambda u, v: u - v, inner, inner),
        st.builds(lambda u, v: u * v, inner, inner),
        st.builds(lambda u, v, n: u * v**n, inner, inner, st.sampled_from([-3, -2, -1, 2, 3])),
    ),
    max_leaves=14,
)


@given(expressions)
def test_the_printed_symbols_work_out_to_the_formulas_value(expression):
    exact = expression.subs(VALUES)
    assume(exact.is_finite)
    names = sympy.symbols("P_0 P_1 d_2 d_3", real=True)
    tex = " ".join(formula_pieces(expression.xreplace(dict(zip(VALUES, names, strict=True)))))
    tex = re.sub(r"[Pd]_\{(\d)\}", r"(#\1;)", tex)
    assert value_of(tex, [*VALUES.values()]) == pytest.approx(float(exact))


@given(expressions)
def test_the_printed_numbers_work_out_to_the_formulas_value(expression):
    exact = expression.subs(VALUES)
    assume(exact.is_finite)
    pieces = formula_pieces(expression, None, ".", tuple(VALUES), frozenset({P, a}))
    assert value_of(" ".join(pieces), [*VALUES.values()]) == pytest.approx(float(exact))


def test_an_authors_sum_is_bracketed_once_under_a_power():
    assert formula_tex(sympy.Symbol("a_{1}+b_{2}") ** 2) == "(a_{1}+b_{2})^{2}"
