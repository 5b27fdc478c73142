"""An author's slips each get one message, with the place and the mend."""

import pytest

from generator.errors import FlechaError
from generator.variants.solved import solve_problem

COLUMN, LINKAGE, WHEEL = "rigid-column-buckling", "two-bar-linkage", "wheel-and-hanging-mass"
SLIPS = [
    (COLUMN, "unknowns =", "unknown =", "system.unknown: unknown key 'unknown'. Did you mean"),
    (COLUMN, 'at = "B"', 'at = "b"', "system.loads[1]: unknown node 'b'"),
    (COLUMN, '"L*sin(Q)"', '"sin(Q)"', "system.nodes.B: this needs the dimension of m"),
    (COLUMN, '"L*sin(Q)"', '"L*Q"', "the distance from A to B changes"),
    (COLUMN, 'rz = "K"', 'rz = "K/L"', "system.supports[1].springs.rz: this needs"),
    (COLUMN, 'rz = "K"', 'rz = "K*Q"', "cannot depend on Q"),
    (COLUMN, 'to = 90, unit = "deg"', "to = 90", "radians"),
    (COLUMN, "from = -90, to = 90", "from = 90, to = -90", "`to` must be above `from`"),
    (COLUMN, 'Fy = "-P"', 'Fy = "P"', "P has no critical value"),
    (COLUMN, 'Fy = "-P"', 'Fy = "-P", Fx = "P/10"', "not in equilibrium for every P"),
    (COLUMN, 'Fy = "-P"', 'Fy = "-P*cos(Q)"', "needs a potential"),
    (COLUMN, "critical(P)", "critical(P, 2)", "numbered from 1 to 1"),
    (COLUMN, "critical(P)", "critical(Q)", "the name of a load"),
    (COLUMN, ", P=P_Q", "", "depends on the unknown P"),
    (COLUMN, "P=P_Q", "P=L", "needs the dimension of N"),
    (COLUMN, "equilibrium(P)", "equilibrium(P, P=P_cr)", "to find nothing"),
    (LINKAGE, 'gravity = "g"', "", "no `gravity`"),
    (LINKAGE, 'type = "roller"', 'type = "pin"', "holds x, but C moves"),
    (LINKAGE, '"B"], mass = "m" }, { path = ["B", "C"]', '"B", "C"]', "from A to C changes"),
    (LINKAGE, 'Fx = "P"', 'Fx = "-P"', "no isolated equilibrium"),
    (LINKAGE, "from = 0, to = 180", "from = -360, to = 360", "there are 2 equilibrium positions"),
    (LINKAGE, 'at = "C", Fx = "P"', 'at = "B", Mz = "P*L"', "several bodies meet at B"),
    ("buckled-column", "from = 0", "from = -180", "theta = -58.83, 0, 58.83 deg. Narrow"),
    ("buckled-column", "stable()", "stable(theta=1)", "not an equilibrium"),
    ("atwood-machine", '"-h - u"', '"-h - 2*u"', "length of the cord A-O-B changes"),
    ("atwood-machine", 'radius = "R"', 'radius = "R", mass = "m_1"', "needs its `rotation`"),
    (WHEEL, '"-u/R"', '"u/R"', "the wheel at C slips"),
    (WHEEL, '"-u/r"', '"-u/R"', "the cord slips on the disc at O"),
    (WHEEL, 'A = ["-b", 0]', 'A = ["h/3", 0]', "the ends of A-C pass each other"),
    ("pendulum-on-cart", ', mass = "m" }]', " }]", "moves no mass"),
    ("three-links-on-springs", "v_1 = { from", 'v_1 = { reference = "2*L", from', "no real place"),
]


@pytest.mark.parametrize(("name", "old", "new", "message"), SLIPS)
def test_a_slip_is_refused(edited, name, old, new, message):
    with pytest.raises(FlechaError) as refusal:
        solve_problem(edited(name, old, new))
    assert message in str(refusal.value)
    assert refusal.value.file and refusal.value.place
