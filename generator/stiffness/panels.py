"""Functions on an interval, held by their values at the Gauss points of a few panels."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import combinations, pairwise

import numpy as np
import sympy
from numpy.polynomial import chebyshev, legendre
from numpy.typing import NDArray
from sympy import Expr

Array = NDArray[np.float64]

_ORDER = 16
_ACCURACY = 1e-12
_MOST_PANELS = 200
_NARROWEST = 1e-12
_NODES, _WEIGHTS = legendre.leggauss(_ORDER)
_DEGREES = np.arange(_ORDER)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, _ORDER - 1))
_RUNNING = chebyshev.chebvander(_NODES, _ORDER) @ chebyshev.chebint(_TO_SERIES, lbnd=-1)


class Panels:
    """Values come as one row per point and one column per function."""

    def __init__(self, edges: Sequence[float]) -> None:
        self.edges: Array = np.array(edges)
        self._halves = (self.edges[1:] - self.edges[:-1]) / 2
        self._middles = self.edges[:-1] + self._halves
        self.points: Array = (self._middles[:, None] + self._halves[:, None] * _NODES).ravel()
        self.weights: Array = (self._halves[:, None] * _WEIGHTS).ravel()

    def running_integral(self, values: Array) -> Array:
        """From the first edge to each point."""
        scaled = self._by_panel(values) * self._halves[:, None, None]
        within = _RUNNING @ scaled
        if len(scaled) > 1:
            within[1:] += np.cumsum(_WEIGHTS @ scaled[:-1], axis=0)[:, None]
        return np.reshape(within, values.shape)

    def interpolate(self, values: Array, at: Array) -> Array:
        """Just past either end, the last panel is continued."""
        panel = np.searchsorted(self.edges[1:-1], at)
        x = (at - self._middles[panel]) / self._halves[panel]
        terms = np.cos(np.arccos(x + 0j)[:, None] * _DEGREES).real
        found: Array = ((terms @ _TO_SERIES)[:, None] @ self._by_panel(values)[panel])[:, 0]
        return found

    def turning_points(self, values: Array) -> Array:
        """The edges, and wherever one function is level, in order."""
        found = [self.edges]
        noise = _ACCURACY * abs(values).max()
        pieces = zip(self._middles, self._halves, values.reshape(-1, _ORDER), strict=True)
        for middle, half, piece in pieces:
            series = chebyshev.chebtrim(_TO_SERIES @ piece, noise)
            if len(series) > 2:
                x = chebyshev.chebroots(chebyshev.chebder(series))
                found.append(middle + half * x.real[(abs(x.imag) < 1e-4) & (abs(x.real) < 1)])
        return np.sort(np.concatenate(found))

    def _by_panel(self, values: Array) -> Array:
        return values.reshape(len(self._halves), _ORDER, -1)


def fitted_panels(
    function: Callable[[Array], Array], edges: Iterable[float], noise: float = 0
) -> tuple[Panels, Array]:
    """Halve panels until each column is a polynomial on each, but for `noise` in its values."""
    pieces = {span: function(Panels(span).points) for span in pairwise(sorted(set(edges)))}
    while True:
        spans = sorted(pieces)
        values = np.array([pieces[span] for span in spans])
        widths = np.diff(spans)
        sizes = (widths * abs(values).mean(axis=1)).sum(axis=0)
        tails = widths * (abs(_TO_SERIES[-2:] @ values).max(axis=1) - noise)
        rough = (tails > _ACCURACY * sizes).any(axis=1) & (widths[:, 0] > _NARROWEST * widths.sum())
        if not rough.any() or len(spans) >= _MOST_PANELS:
            return Panels([spans[0][0], *(b for _, b in spans)]), np.concatenate(values)
        for index in np.flatnonzero(rough):
            a, b = spans[index]
            del pieces[a, b]
            for half in pairwise((a, (a + b) / 2, b)):
                pieces[half] = function(Panels(half).points)


@lru_cache(maxsize=4096)
def switches(expression: Expr) -> tuple[Expr, ...]:
    """What changes sign where an expression has a kink or a jump."""
    found = {e.args[0] for e in expression.atoms(sympy.Abs, sympy.sign, sympy.Heaviside)}
    for extreme in expression.atoms(sympy.Min, sympy.Max):
        found |= {a - b for a, b in combinations(extreme.args, 2)}
    return tuple(found)
