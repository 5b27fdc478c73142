from functools import cache

import pytest

from generator.problem.bank import find_problem
from generator.variants.solved import solve_problem


@pytest.fixture(scope="session")
def solved_bank():
    """A bank problem by id, solved once for all these tests."""
    return cache(lambda id: solve_problem(find_problem(id)))
