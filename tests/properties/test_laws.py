"""What holds for every linear elastic structure."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.properties.sketches import ELASTIC, LOAD_OF, SPACE, USUAL, axes, directions
from tests.properties.solving import by_each_solver, close, structures, values
from tests.properties.writing import internal_forces, motion, motions, reactions

few = settings(max_examples=7)
SHARES = "axial shear bending torsion springs temperature settlement misfit"


def position(sketch, node):
    return np.array([*sketch["nodes"][node], 0][:3], dtype=float)


def about_origin(point, effort):
    return np.array([*effort[:3], *(effort[3:] + np.cross(point, effort[:3]))])


def resultants(sketch, load):
    """In units of P and P L. A ramp on a straight member is two triangles."""
    if "at" in load:
        effort = np.array([load.get(LOAD_OF[each], 0) for each in SPACE], dtype=float)
        yield about_origin(position(sketch, load["at"]), effort)
        return
    ends = [position(sketch, node) for node in load["on"]]
    for near, far in ((0, 1), (1, 0)):
        intensities = [load.get(f"q{axis}", 0) for axis in "xyz"]
        heights = [q[near] if isinstance(q, list) else q for q in intensities]
        effort = np.array([*heights, 0, 0, 0], dtype=float) * np.linalg.norm(ends[1] - ends[0]) / 2
        yield about_origin((2 * ends[near] + ends[far]) / 3, effort)


@by_each_solver
@few
@given(structures(USUAL - {"arcs"}), values())
def test_reactions_balance_the_loads(solve, sketch, values):
    asks = [f"{r}/(P*L)" if "M" in r[:2] else f"{r}/P" for r in reactions(sketch)]
    found = iter(solve(sketch, asks, values))
    total = sum(part for load in sketch["loads"] for part in resultants(sketch, load))
    for support in sketch["supports"]:
        effort = np.array([next(found) if each in directions(sketch) else 0 for each in SPACE])
        total += about_origin(position(sketch, support["at"]), effort)
    assert total == pytest.approx(np.zeros(6), abs=1e-7)


def work_of(load):
    """On the motions of its node, in units of P² L / K."""
    return " + ".join(
        f"{load[name]}*{motion(load['at'], each)}*K/P" + ("" if each[0] == "r" else "/L")
        for each, name in LOAD_OF.items()
        if name in load
    )


@by_each_solver
@few
@given(structures(ELASTIC), values())
def test_external_work_equals_strain_energy(solve, sketch, values):
    asks = [" + ".join(map(work_of, sketch["loads"])), "U()*K/(P^2*L)"]
    work, energy = solve(sketch, asks, values)
    assert work / 2 == close(energy)


@by_each_solver
@few
@given(structures(ELASTIC), values(), st.data())
def test_each_load_does_equal_work_on_the_motions_of_the_other(solve, sketch, values, data):
    first = sketch["loads"][0]
    node = data.draw(st.sampled_from(list(sketch["nodes"])[::-1]))
    second = {"at": node} | {LOAD_OF[axis]: sketch["nodes"]["B"][0] + 1 for axis in axes(sketch)}
    one = solve(sketch | {"loads": [first]}, [work_of(second)], values)
    other = solve(sketch | {"loads": [second]}, [work_of(first)], values)
    assert one == close(other)


@by_each_solver
@few
@given(structures())
def test_effects_add_up(solve, sketch):
    asks = motions(sketch) + reactions(sketch) + internal_forces(sketch)
    unmoved = [support | {"settlement": {}} for support in sketch["supports"]]
    first = solve(sketch | {"loads": sketch["loads"][::2], "supports": unmoved}, asks)
    second = solve(sketch | {"loads": sketch["loads"][1::2]}, asks)
    assert np.add(first, second) == close(solve(sketch, asks))


@by_each_solver
@few
@given(structures())
def test_shares_add_up_to_the_motion(solve, sketch):
    shares = [f"uy(B, only={share})" for share in SHARES.split()]
    whole, *parts = solve(sketch, ["uy(B)", *shares])
    assert sum(parts) == close(whole)
