from pathlib import Path

import pytest

from generator.problem.bank import find_problem
from generator.problem.reader import parse_problem
from generator.variants.solved import solve_problem

HERE = Path(__file__).parent
FILES = sorted([*HERE.glob("cases/*.toml"), *HERE.parents[2].glob("problem_bank/systems/*.toml")])


@pytest.fixture(scope="session", params=FILES, ids=lambda path: path.stem)
def solved(request):
    """Each system of the bank and of cases/."""
    return solve_problem(find_problem(str(request.param)))


@pytest.fixture
def edited():
    """One of those problems, with pieces of its text replaced."""

    def edit(name, *changes):
        text = next(path for path in FILES if path.stem == name).read_text(encoding="utf-8")
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        return parse_problem(text, name)

    return edit
