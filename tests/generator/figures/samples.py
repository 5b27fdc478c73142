from dataclasses import replace

from generator.figures.structure import structure_figure
from generator.model.structure import LineLoad, NodeLoad
from generator.problem.locations import bank_files
from generator.problem.reader import read_problem


def bank_problems():
    return [read_problem(path) for path in bank_files().values()]


def free_body_figure(structure, draw, reactions, **options):
    forces = tuple(load for load in structure.loads if isinstance(load, NodeLoad | LineLoad))
    body = replace(structure, supports=(), loads=forces)
    return structure_figure(body, draw, dimensions=False, actions=reactions, **options)
