"""Agreement with a finite element program written by others."""

import math

import numpy as np
from hypothesis import assume, given, settings

from tests.properties.sketches import LOAD_OF, SPACE, directions
from tests.properties.solving import by_each_solver, close, structures
from tests.properties.writing import motion, motions, reaction, reactions

FEATURES = {"space", "bars", "hinges", "springs", "settlement", "line loads"}
ONES = {"L": "1", "P": "1", "K": "1"}
NAME_OF = dict(zip(SPACE, ("DX", "DY", "DZ", "RX", "RY", "RZ"), strict=True))


def add_member(model, sketch, member):
    name = "".join(sorted(member["path"]))
    axial = member.get("EA") or member["k"] * math.dist(*map(sketch["nodes"].get, name))
    bending = member.get("EI", 1)
    section = (axial, member.get("EIy", bending), bending, member.get("GJ", 1))
    model.add_section(name, *map(float, section))
    model.add_member(name, *member["path"], "unit", name)
    if "z_axis" in member:
        _, y, z = model.members[name].T()[:3, :3] @ np.array(member["z_axis"], dtype=float)
        model.members[name].rotation = math.degrees(math.atan2(-y, z))
    i, j = ("type" in member or node in sketch["hinges"] for node in member["path"])
    model.def_releases(name, Rxi=i, Ryi=i, Rzi=i, Rxj=j and not i, Ryj=j, Rzj=j)


def add_support(model, sketch, node):
    support = next((each for each in sketch["supports"] if each["at"] == node), {})
    held = {*SPACE} - {*directions(sketch)} | {*support.get("hold", [])}
    if node in sketch["hinges"]:
        held |= {"rx", "ry", "rz"}
    model.def_support(node, *(each in held - {*support.get("springs", [])} for each in SPACE))
    for direction, stiffness in support.get("springs", {}).items():
        model.def_support_spring(node, NAME_OF[direction], float(stiffness))
    for direction, moved in support.get("settlement", {}).items():
        model.def_node_disp(node, NAME_OF[direction], float(moved))


def add_load(model, load):
    for key, value in load.items():
        if key in LOAD_OF.values():
            model.add_node_load(load["at"], key.upper(), float(value))
        elif key.startswith("q"):
            name = "".join(sorted(load["on"]))
            ends = [float(end) for end in (value if isinstance(value, list) else [value] * 2)]
            forward = model.members[name].i_node.name == load["on"][0]
            model.add_member_dist_load(name, f"F{key[1].upper()}", *ends[:: 1 if forward else -1])


def by_pynite(sketch):
    from Pynite import FEModel3D

    model = FEModel3D()
    model.add_material("unit", 1, 1, 0.3, 0)
    for node, point in sketch["nodes"].items():
        model.add_node(node, *map(float, [*point, 0][:3]))
        add_support(model, sketch, node)
    for member in sketch["members"]:
        add_member(model, sketch, member)
    for load in sketch["loads"]:
        add_load(model, load)
    model.analyze_linear(sparse=False, check_stability=False)
    # PyNite joins a member to any node that it passes through.
    assume(all(len(member.sub_members) == 1 for member in model.members.values()))
    found = {}
    for name, node in model.nodes.items():
        for each in SPACE:
            found[motion(name, each)] = getattr(node, NAME_OF[each])["Combo 1"]
            found[reaction(name, each)] = getattr(node, f"Rxn{LOAD_OF[each].upper()}")["Combo 1"]
    return found


@by_each_solver
@settings(max_examples=10)
@given(structures(FEATURES))
def test_motions_and_reactions_are_those_of_pynite(solve, sketch):
    for support in sketch["supports"]:
        for direction in support.get("springs", []):  # PyNite cannot move a spring's base.
            support.get("settlement", {}).pop(direction, None)
    asks, reference = motions(sketch) + reactions(sketch), by_pynite(sketch)
    assert solve(sketch, asks, ONES) == close([reference[ask] for ask in asks])
