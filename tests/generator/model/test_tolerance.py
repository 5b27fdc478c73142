import pytest

from generator.errors import FlechaError
from generator.model.tolerance import accepted_interval, parse_tolerance
from generator.model.units import LENGTH


def accepts(written, key, typed, scale=0):
    tolerances = [parse_tolerance(each, 1e-3, LENGTH) for each in written.split(";")]
    low, high = accepted_interval(tolerances, key, scale)
    return low <= typed <= high


@pytest.mark.parametrize(
    ("written", "key", "edge", "beyond"),
    [
        ("1%", 12.5, 12.625, 12.62501),
        ("1%", -0.3, -0.297, -0.29699),
        ("0.1", 0.7, 0.8, 0.80001),
        ("0.005 cm", 1.1, 1.15, 1.15001),
        ("3 sf", 12.34, 12.25, 12.2499),
        ("3 sf", 12.34, 12.39, 12.4),
        ("3 sf", 1000, 1005, 1005.01),
        ("0,5 %;0.2", 10, 10.2, 10.2001),
    ],
)
def test_the_edge_is_inside(written, key, edge, beyond):
    assert accepts(written, key, edge)
    assert not accepts(written, key, beyond)


@pytest.mark.parametrize("written", ["1%", "3 sf"])
def test_a_key_of_zero_is_judged_by_the_scale(written):
    assert accepts(written, 0, 0.004, scale=20)
    assert not accepts(written, 0, 0.1, scale=20)


@pytest.mark.parametrize("written", ["-1%", "tight", "0 sf", "2.5 sf", "1 kN"])
def test_refusal(written):
    with pytest.raises(FlechaError, match=written):
        parse_tolerance(written, 1e-3, LENGTH)
