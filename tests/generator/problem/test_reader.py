from fractions import Fraction

import pytest

from generator.errors import FlechaError
from generator.problem.reader import parse_problem, read_problem
from generator.variants.solved import solve_problem

BEAM = """
title = "Viga em balanço"
[parameters]
L = { from = 2, to = 3, step = 0.1, unit = "m" }
P = { choices = [5, 10], unit = "kN" }
EI = "2000 kN*m^2"

[structure]
nodes = { A = [0, 0], B = ["L", 0] }
members = [{ path = ["A", "B"], EI = "EI" }]
supports = [{ at = "A", type = "fixed" }]
loads = [{ at = "B", Fy = "-P" }]

[[ask]]
name = "delta"
answer = "-uy(B)"
unit = "mm"
"""


def test_steps_are_exact_and_reach_the_end():
    values = parse_problem(BEAM).parameters["L"].values
    assert (len(values), values[3], values[-1]) == (11, Fraction("2.3"), 3)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_windows_editors_save_it(tmp_path, encoding):
    path = tmp_path / "viga.toml"
    path.write_bytes(BEAM.replace("\n", "\r\n").encode(encoding))
    problem = read_problem(path)
    assert (problem.id, problem.title) == ("viga", {"": "Viga em balanço"})


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ("supports =", "suports =", "structure.suports", "Did you mean 'supports'"),
        ("Fy =", "fy =", "structure.loads[1].fy", "Did you mean 'Fy'"),
        ('"fixed"', '"fixd"', "structure.supports[1].type", "Did you mean 'fixed'"),
        ('at = "B"', 'at = "X"', "structure.loads[1]", "unknown node 'X'"),
        ("uy(B)", "uy(b)", "ask[delta].answer", "Did you mean 'B'"),
        ("uy(B)", "uz(B)", "ask[delta].answer", "three coordinates"),
        ("uy(B)", "Ry(B)", "ask[delta].answer", "no support"),
        ("uy(B)", "uy(B, only=bend)", "ask[delta].answer", "Did you mean 'bending'"),
        ('unit = "mm"', 'unit = "kN"', "ask[delta].unit", "another dimension"),
        ('unit = "mm"', 'unit = "mm"\ntolerance = "1 kN"', "ask[delta].tolerance", "another kind"),
        ("kN*m^2", "kN*m", "structure.members[1].EI", "N*m^2"),
        ('unit = "kN"', 'unit = "kilonewts"', "parameters.P", "not a unit"),
        ('["L", 0]', "[4, 0]", "structure.nodes.B", '"4 m"'),
        ('["L", 0] }', '["L", 0], C = [0, "L"] }', "structure.nodes.C", "on no member"),
        ("from = 2", "from = 4", "parameters.L", "Swap"),
        ("step = 0.1", "step = 0", "parameters.L", "above zero"),
        ("step = 0.1", "step = 1e-15", "parameters.L", "larger `step`"),
        ("step = 0.1", "step = 0,1", "line 4", "with a point"),
        ('"Viga em balanço"', '"$\\delta$"', "line 2", "single quotes"),
        *(
            ('"Viga em balanço"', f'"O ângulo $\\{name}$"', "line 2", f"\\{name} loses")
            for name in ("theta", "nu", "beta", "rho", "frac")
        ),
        ('name = "delta"', 'name = "L"', "ask[1].name", "used twice"),
        ('name = "delta"\n', "", "ask[1].name", "missing"),
        ('Fy = "-P"', 'qy = "-P/L"', "structure.loads[1]", "`on` a path"),
        ("[structure]", '[derived]\nu = "v"\nv = "u"\n[structure]', "derived", "circle"),
        ("title =", 'figure = "beam.png"\ntitle =', "figure", "no file 'beam.png'"),
        ("title =", 'require = ["L"]\ntitle =', "require[1]", "compares nothing"),
        (
            '["A", "B"], EI',
            "[" + '"A", "B", ' * 60 + "], EI",
            "structure.members[1].path",
            "at most",
        ),
    ],
)
def test_a_slip_gets_its_file_place_and_mend(tmp_path, old, new, place, words):
    path = tmp_path / "beam.toml"
    path.write_text(BEAM.replace(old, new), encoding="utf-8")
    with pytest.raises(FlechaError) as refusal:
        read_problem(path)
    assert refusal.value.file == str(path)
    assert refusal.value.place.startswith(place)
    assert words in refusal.value.message


def test_names_that_double_at_each_step_are_refused():
    derived = "\n".join(f'd{n + 1} = "d{n} + sin(d{n})"' for n in range(60))
    with pytest.raises(FlechaError, match="terms"):
        parse_problem(f'[derived]\nd0 = 1\n{derived}\n[[ask]]\nname = "x"\nanswer = "d60"')


def test_a_table_column_takes_the_unit_of_its_first_row():
    problem = parse_problem("""
        [tables]
        metal = [
          { name = { en = "steel", pt = "aço" }, E = "200 GPa", alpha = "12e-6 /degC" },
          { name = "2024 T4", E = "70000 MPa", alpha = "1e-5 1/degF" },
        ]
        [[ask]]
        name = "sigma"
        answer = "E*alpha*30 degC"
    """)
    assert problem.parameters["E"].values == (200, 70)
    assert problem.parameters["alpha"].values == (Fraction("12e-6"), Fraction("18e-6"))
    assert problem.tables["metal"].rows[1] == {"name": {"": "2024 T4"}}
    assert problem.asks[0].unit.text == "Pa"


def test_derived_names_come_in_any_order_and_may_depend_on_a_variable():
    problem = parse_problem("""
        [parameters]
        b = "0.1 m"
        h = "0.3 m"
        [derived]
        Q = "integrate(b*u, u, y, h/2)"
        f = "b*h/I^2*integrate(Q^2/b, y, -h/2, h/2)"
        I = "b*h^3/12"
        [[ask]]
        name = "factor"
        answer = "f"
    """)
    assert str(solve_problem(problem).formulas["factor"]) == "6/5"


def test_the_form_factor_of_a_circle_as_an_author_first_writes_it():
    problem = parse_problem("""
        [parameters]
        r = { from = 1, to = 3, step = 0.5 }
        [derived]
        Q = "integrate(2*u*sqrt(r^2 - u^2), u, y, r)"
        [[ask]]
        name = "f"
        answer = "16/(pi*r^6)*integrate(Q^2/(2*sqrt(r^2 - y^2)), y, -r, r)"
    """)
    assert str(solve_problem(problem).formulas["f"]) == "10/9"


def test_functions_nodes_and_parameters_have_separate_names():
    text = BEAM.replace("EI =", 'M = "2 m"\nA = "4 m"\nEI =', 1).replace("-uy(B)", "M(A, B)*M/A/P")
    assert str(solve_problem(parse_problem(text)).formulas["delta"]) == "-L*M/A"
