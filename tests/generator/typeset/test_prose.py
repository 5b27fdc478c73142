from fractions import Fraction

import pytest

from generator.errors import FlechaError
from generator.model.draw import Draw
from generator.problem.reader import parse_problem
from generator.typeset.document import Equation, Items, Math, Paragraph, Strong, Table
from generator.typeset.plain import line_text
from generator.typeset.prose import phrase_line, prose_blocks, prose_line
from generator.wording import Wording, load_wording

TOML = """
parameters.L = { value = 2.5, unit = "m" }
tables.material = [{ name = { en = "steel", pt = "aço" }, E = "200 GPa" }]
derived.half = "L/2"
ask = [{ name = "twice", answer = "2*L", unit = "m" }]
"""
DRAW = Draw(
    parse_problem(TOML, "p", "p.toml"), {"L": Fraction(5, 2), "E": Fraction(200)}, {"material": 0}
)
PT = load_wording("pt")


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ("Vão {{ L }}.", "Vão 2,5 m."),
        ("$L = {{L}}$", "L = 2,5 m"),
        ("{{ material }}, {{ material.name }}, {{ E }}", "aço, aço, 200 GPa"),
        ("{{ half }}", "1,25 m"),
        (r"$\frac{{a}}{b}$", "a/b"),
        ("R$ 5 ou R$ 6, US$5 e US$6", "R$ 5 ou R$ 6, US$5 e US$6"),
        (r"$a_1 * b_2 * c$ e \(x\)", "a_1*b_2*c e x"),
        ("<b>x</b> `$a$` &amp;", "<b>x</b> $a$ &"),
    ],
)
def test_text(written, text):
    assert line_text(prose_line(written, DRAW, PT), PT) == text


@pytest.mark.parametrize("name", ["l", "twice"])
def test_a_placeholder_names_only_given_data(name):
    with pytest.raises(FlechaError, match="is not a parameter"):
        prose_line(f"{{{{ {name} }}}}", DRAW, PT)


def test_blocks():
    text = "**Let $x$** be\n$$y$$\nthen\n\n1. a\n2. b\n\n| h |\n|---|\n| $|x|$ |"
    assert prose_blocks(text, DRAW, PT) == (
        Paragraph((Strong(("Let ", Math("x"))), " be", " ")),
        Equation((Math("y"),)),
        Paragraph(("then",)),
        Items((("a",), ("b",)), numbered=True),
        Table((("h",),), (((Math("|x|"),),),)),
    )


def test_a_phrases_fields_stay_text():
    wording = Wording("en", {"a.b": r"{who} took $\frac{M}{2} = {value}$"})
    line = phrase_line(wording, "a.b", who="*$x$*", value=Math("y"))
    assert line == ("*$x$*", " took ", Math(r"\frac{M}{2} = {y}"))
