"""The problems that come with Flecha, and finding a problem by id or path."""

from os import PathLike
from pathlib import Path

from generator.model.problem import Problem
from generator.problem.locations import bank_files, problem_path
from generator.problem.reader import read_problem


def bank_problems() -> list[Problem]:
    return [read_problem(path) for path in bank_files().values()]


def find_problem(reference: str | PathLike[str], beside: Path = Path()) -> Problem:
    return read_problem(problem_path(reference, beside))
