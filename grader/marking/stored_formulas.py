"""The key's own formulas, at a student's data or at other values."""

import math
import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache

from generator.errors import FlechaError
from generator.variants.key import KeyProblem, KeyVariant

Values = Mapping[str, float]
"""By name, in coherent units."""


def given_values(problem: KeyProblem, variant: KeyVariant) -> dict[str, float]:
    units = problem.parameters
    return {name: _printed(text) * units[name].size for name, text in variant.values.items()}


def with_derived(problem: KeyProblem, values: Values) -> dict[str, float]:
    return {**values, **{name: value_of(text, values) for name, text in problem.derived.items()}}


@lru_cache(maxsize=4096)
def names_in(formula: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W\d]\w*", formula))


def value_of(formula: str, values: Values) -> float:
    """NaN where it has no finite real value."""
    try:
        return _function(formula)(values)
    except (FlechaError, KeyError):
        return math.nan


@lru_cache(maxsize=4096)
def _function(formula: str) -> Callable[[Values], float]:
    # These bring in SymPy, which most marking does without.
    from generator.model.evaluate import as_float
    from generator.problem.expressions import read_formula

    expression = read_formula(formula)
    symbols = [(symbol, symbol.name) for symbol in expression.free_symbols]
    return lambda values: as_float(expression, {symbol: values[name] for symbol, name in symbols})


@lru_cache(maxsize=4096)
def _printed(text: str) -> float:
    return float(Fraction(text))
