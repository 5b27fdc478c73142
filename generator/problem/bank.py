"""Finding a problem, by its id in the bank or by its path."""

from os import PathLike
from pathlib import Path

from generator.model.problem import Problem
from generator.problem.locations import problem_path
from generator.problem.reader import read_problem


def find_problem(reference: str | PathLike[str], beside: Path = Path()) -> Problem:
    return read_problem(problem_path(reference, beside))
