"""Integrals from a table, and by SymPy for the rest while an allowance of effort lasts."""

import math
import sys
from collections.abc import Callable, Mapping
from functools import cache

import sympy
from sympy import Expr, Symbol, cos, sin

from generator.mechanics.faults import NoClosedForm
from generator.model.evaluate import NotReal, as_float

T = Symbol("t'", real=True)
"""The variable along a member: distance on a straight one, angle on an arc."""

MOST_CALLS = 2_000_000
"""Function calls that SymPy may make for one problem: a few seconds, on any machine alike."""
_HIGHEST_POWER = 24


class _Spent(BaseException):
    """Not an Exception, which SymPy would catch."""


class Effort:
    """Stops SymPy by counting its calls, which needs neither signals nor a second process."""

    def __init__(self) -> None:
        self._left = MOST_CALLS

    def attempt(self, work: Callable[[], Expr]) -> Expr:
        def count(frame: object, event: str, argument: object) -> None:
            self._left -= event == "call"
            # Stopping inside an import would leave a module half loaded.
            if self._left < 0 and not _is_importing():
                raise _Spent

        previous = sys.getprofile()
        sys.setprofile(count)
        try:
            return work()
        except (_Spent, Exception):  # SymPy gives up with errors of many kinds.
            raise NoClosedForm from None
        finally:
            sys.setprofile(previous if callable(previous) else None)


def _is_importing() -> bool:
    frame = sys._getframe()
    while frame.f_back and frame.f_code.co_name != "attempt":
        if "importlib" in frame.f_code.co_filename:
            return True
        frame = frame.f_back
    return False


def worked_out(expression: Expr, values: Mapping[Symbol, float], effort: Effort) -> Expr:
    """The expression without derivatives or integrals. `values` settle signs and check results."""
    if not expression.has(sympy.Integral, sympy.Derivative):
        return expression
    if isinstance(expression, sympy.Derivative):
        function = worked_out(expression.expr, values, effort)
        return effort.attempt(lambda: function.diff(*expression.variable_count))
    if not isinstance(expression, sympy.Integral):
        return expression.func(*(worked_out(part, values, effort) for part in expression.args))
    result = worked_out(expression.function, values, effort)
    for variable, *ends in expression.limits:
        low, high = (worked_out(end, values, effort) for end in ends)
        result = _definite(result, variable, low, high, values, effort)
    return result


def _definite(
    function: Expr, x: Symbol, low: Expr, high: Expr, values: Mapping[Symbol, float], effort: Effort
) -> Expr:
    # SymPy needs the signs of the parameters to avoid splitting into cases.
    signed = {
        name: sympy.Dummy(name.name, positive=True) * (1 if values[name] > 0 else -1)
        for name in (function.free_symbols | low.free_symbols | high.free_symbols) - {x}
        if name in values
    }
    back = {abs(dummy): name * sympy.sign(dummy) for name, dummy in signed.items()}

    def integrate() -> Expr:
        f, a, b = (part.xreplace(signed) for part in (function, low, high))
        terms = [t.as_independent(x, as_Add=False) for t in sympy.Add.make_args(sympy.expand(f))]
        tabled = [
            running_integral(shape.xreplace({x: T})) if T not in f.free_symbols or x == T else None
            for _, shape in terms
        ]
        if None in tabled:
            return sympy.integrate(f, (x, a, b)).xreplace(back)
        total = sympy.Add(*(c * shape for (c, _), shape in zip(terms, tabled, strict=True)))
        return (total.xreplace({T: b}) - total.xreplace({T: a})).xreplace(back)

    result = effort.attempt(integrate)
    if result.has(sympy.Integral) or not _agree(
        result, sympy.Integral(function, (x, low, high)), values
    ):
        raise NoClosedForm
    return result


def _agree(result: Expr, integral: Expr, values: Mapping[Symbol, float]) -> bool:
    # The variable of an enclosing integral takes a small value, which most ranges hold.
    small = min((abs(v) for v in values.values() if v), default=1.0)
    everywhere = {name: values.get(name, 0.37 * small) for name in integral.free_symbols}
    try:
        size = as_float(sympy.Integral(abs(integral.function), *integral.limits), everywhere)
        difference = as_float(result, everywhere) - as_float(integral, everywhere)
    except (NotReal, KeyError):
        return False
    return abs(difference) <= 1e-7 * abs(size)


@cache
def running_integral(shape: Expr) -> Expr | None:
    """From 0 to T, of a product of powers of T, sin T and cos T. None for any other shape."""
    powers = {} if shape == 1 else dict(shape.as_powers_dict())
    exponents = [sympy.S(powers.pop(base, 0)) for base in (T, sin(T), cos(T))]
    if powers or not all(n.is_Integer and 0 <= n <= _HIGHEST_POWER for n in exponents):
        return None
    primitive = _primitive(*map(int, exponents))
    return primitive - primitive.xreplace({T: sympy.S.Zero})


@cache
def _primitive(n: int, a: int, b: int) -> Expr:
    """Of Tⁿ sinᵃ T cosᵇ T."""
    if a == b == 0:
        return T ** (n + 1) / (n + 1)
    if a > 1:
        return _primitive(n, a - 2, b) - _primitive(n, a - 2, b + 2)
    if n == 0 and a == 1:
        return -(cos(T) ** (b + 1)) / (b + 1)
    if n == 0:
        lower = _primitive(0, 0, b - 2) * (b - 1) if b > 1 else 0
        return sympy.expand_mul((cos(T) ** (b - 1) * sin(T) + lower) / b)
    # By parts, with the mean value taken out so that what is left stays periodic.
    mean = _primitive(0, a, b).coeff(T)
    periodic = _primitive(0, a, b) - mean * T
    result = T**n * periodic + mean * _primitive(n, 0, 0)
    for shape, coefficient in periodic.as_coefficients_dict().items():
        powers = shape.as_powers_dict()
        result -= n * coefficient * _primitive(n - 1, int(powers[sin(T)]), int(powers[cos(T)]))
    return sympy.expand_mul(result)


def tapered_integral(shape: Expr, end: Expr) -> Expr | None:
    """From 0 to `end`, of Tⁿ (α + βT)ᵐ, as a rigidity that tapers gives. Else None."""
    powers = dict(shape.as_powers_dict())
    n = sympy.S(powers.pop(T, 0))
    if len(powers) != 1 or not n.is_Integer or not 0 <= n <= _HIGHEST_POWER:
        return None
    ((base, m),) = powers.items()
    if not sympy.S(m).is_Rational or not base.is_polynomial(T) or base.diff(T).has(T):
        return None
    alpha, beta = base.xreplace({T: sympy.S.Zero}), base.diff(T)
    last = alpha + beta * end
    if alpha == 0:
        return None

    def of_power(p: Expr) -> Expr:
        return sympy.log(last / alpha) if p == 0 else (last**p - alpha**p) / p

    terms = (math.comb(n, k) * (-alpha) ** (n - k) * of_power(k + m + 1) for k in range(n + 1))
    return sympy.Add(*terms) / beta ** (n + 1)
