"""The order in which a textbook writes factors and terms."""

import re
from enum import IntEnum
from functools import lru_cache
from typing import Any

import sympy
from sympy import Expr, Symbol

from generator.model.problem import Problem
from generator.model.structure import S
from generator.model.units import Dimension


class Kind(IntEnum):
    """Kinds of factor, in the order of a numerator."""

    CONSTANT = 0
    RATIO = 1
    MASS = 2
    GRAVITY = 3
    LOAD = 4
    SPRING = 5
    MODULUS = 6
    SECTION = 7
    RIGIDITY = 8
    EXPANSION = 9
    TEMPERATURE = 10
    LENGTH = 11
    ANGLE = 12
    POSITION = 13
    SUM = 14
    ROOT = 15
    FUNCTION = 16
    OPERATOR = 17


_BY_NAME = {
    Kind.RIGIDITY: "(EI|EA|GJ|GA|GI)[a-z]?",
    Kind.MODULUS: "E|G",
    Kind.SECTION: "A|[IJ][a-z]?",
    Kind.SPRING: "k|K",
    Kind.EXPANSION: "alpha",
    Kind.TEMPERATURE: "dT|DeltaT",
    Kind.LOAD: "[FHMNPQTVWXYpqw][xyz]?|sigma|tau",
    Kind.MASS: "m|rho",
    Kind.GRAVITY: "g",
    Kind.RATIO: "n|nu|mu|eta|lambda|f",
    Kind.ANGLE: "theta|phi|varphi|psi|beta",
    Kind.POSITION: "[sxyz]",
}
_WITH_FORCE = (Kind.RIGIDITY, Kind.MODULUS, Kind.SPRING)
_FUNCTIONS = {"sin": "0", "cos": "1", "tan": "2"}


@lru_cache(maxsize=8192)
def symbol_kind(symbol: Symbol, problem: Problem | None) -> Kind:
    """By its dimension where the problem has units, and otherwise by its customary name."""
    stem = re.split(r"[_\d]", symbol.name)[0]
    named = next((kind for kind, names in _BY_NAME.items() if re.fullmatch(names, stem)), None)
    if named is None and re.fullmatch(r"R_?[A-Z].*", symbol.name):
        named = Kind.LOAD  # A reaction, not a radius.
    if problem and symbol in problem.dimensions:
        parameter = problem.parameters.get(symbol.name)
        has_unit = bool(parameter and parameter.unit.text not in ("", "%"))
        return _by_dimension(problem.dimensions[symbol], has_unit, named)
    return Kind.LENGTH if named is None else named


def _by_dimension(dimension: Dimension, has_unit: bool, named: Kind | None) -> Kind:
    length, mass, time, temperature = dimension[:4]
    if temperature:
        return Kind.TEMPERATURE if temperature > 0 else Kind.EXPANSION
    if mass and time:
        return named if named is not None and named in _WITH_FORCE else Kind.LOAD
    if mass or time:
        return Kind.MASS if mass else Kind.GRAVITY
    if length:
        return Kind.SECTION if length > 1 else named if named is Kind.POSITION else Kind.LENGTH
    return Kind.ANGLE if has_unit or named is Kind.ANGLE else Kind.RATIO


def factor_kind(factor: Expr, problem: Problem | None) -> Kind:
    base, exponent = factor.as_base_exp()
    if isinstance(base, sympy.Integral | sympy.Derivative | sympy.Sum):
        return Kind.OPERATOR
    if base.is_Function or (base.is_number and not exponent.is_number):
        return Kind.FUNCTION
    if base.is_number and not base.is_Add:
        return Kind.CONSTANT
    if not exponent.is_Integer and not (base.is_Symbol and not exponent.is_Rational):
        return Kind.ROOT
    return symbol_kind(base, problem) if base.is_Symbol else Kind.SUM


def ordered_factors(factors: list[Expr], problem: Problem | None, divisor: bool) -> list[Expr]:
    """As in qL⁴/(8EI), Pab/(6L EI), 3EIθ/L and P/(Ebh³)."""
    kinds = {factor: factor_kind(factor, problem) for factor in factors}
    paired = {Kind.MODULUS, Kind.SECTION} <= set(kinds.values())
    rigidities = (Kind.RIGIDITY, Kind.MODULUS, Kind.SECTION) if paired else (Kind.RIGIDITY,)

    def place(factor: Expr) -> tuple[Any, ...]:
        kind, base = kinds[factor], factor.as_base_exp()[0]
        rank = Kind.POSITION + 0.5 if divisor and kind in rigidities else kind
        return rank, kind, _name(base)

    return sorted(factors, key=place)


def ordered_terms(total: Expr, problem: Problem | None) -> list[Expr]:
    """Rising powers of s; then load by load, and falling powers of the first letter."""

    def place(term: Expr) -> tuple[Any, ...]:
        powers: list[tuple[Any, ...]] = [
            (factor_kind(factor, problem), *factor.as_base_exp())
            for factor in sympy.Mul.make_args(term)
            if not factor.is_Number
        ]
        along = sum(e for kind, b, e in powers if kind == Kind.POSITION and e.is_Number)
        letters = sorted(
            (kind != Kind.LOAD, bool(e.is_negative), kind, _name(b), -e if e.is_Number else 0)
            for kind, b, e in powers
            if kind != Kind.CONSTANT and b != S
        )
        # A bare number leads, as in 1 + ν, but follows other constants, as in π - 2.
        constant = [(bool(e.is_negative), str(b)) for _, b, e in powers] or [(False, "~")]
        return along, letters, constant if total.is_number else []

    return sorted(sympy.Add.make_args(total), key=place)


@lru_cache(maxsize=8192)
def _name(base: Expr) -> str:
    """Sorts P_2 before P_10, and a sine before a cosine."""
    text = _FUNCTIONS.get(type(base).__name__, "") + str(base)
    return re.sub(r"\d+", lambda m: m[0].zfill(4), text)
