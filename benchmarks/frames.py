"""Large frames with decimal coordinates, as problem files."""

import random
from itertools import pairwise, product


def frame(
    bays: int, storeys: int, rows: int = 1, rigidities: str = "EA = 2.1e6, EI = 3.7e4"
) -> str:
    """A building frame whose joints are out of line, so that every length is irrational."""
    chance = random.Random(1)
    places = list(product(range(bays + 1), range(storeys + 1), range(rows)))
    names = {place: "N{}_{}_{}".format(*place) for place in places}
    nodes = {
        names[place]: [round(3.5 * c + chance.uniform(-0.3, 0.3), 2) for c in place][
            : 2 + (rows > 1)
        ]
        for place in places
    }
    pairs = [
        (names[a], names[b])
        for a, b in product(places, places)
        if sorted(q - p for p, q in zip(a, b, strict=True)) == [0, 0, 1] and b[1] > 0
    ]
    tops = [names[place] for place in places if place[1] == storeys and place[2] == 0]
    members = [f'{{ path = ["{a}", "{b}"], {rigidities} }}' for a, b in pairs]
    supports = [f'{{ at = "{names[p]}", type = "fixed" }}' for p in places if p[1] == 0]
    loads = [f'{{ on = ["{a}", "{b}"], qy = -12.5, qx = 1.5 }}' for a, b in pairwise(tops)]
    answers = [f"ux({tops[0]})", f"RMz({names[0, 0, 0]})", "U()"]
    return "\n".join(
        [
            "[structure]",
            "nodes = { " + ", ".join(f"{name} = {at}" for name, at in nodes.items()) + " }",
            f"members = [{', '.join(members)}]",
            f"supports = [{', '.join(supports)}]",
            f"loads = [{', '.join(loads)}]",
            *(f'[[ask]]\nname = "r{n}"\nanswer = "{a}"' for n, a in enumerate(answers, 1)),
        ]
    )
