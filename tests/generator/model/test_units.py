import pint
import pytest

from generator.errors import FlechaError
from generator.model.units import MOMENT, TEMPERATURE, parse_unit

REGISTRY = pint.UnitRegistry()


@pytest.mark.parametrize(
    "text",
    [
        "kN*m^2",
        "N/mm**2",
        "J/(kg*K)",
        "kN/m/s",
        "kgf",
        "tf",
        "kip*ft",
        "ksi",
        "psi",
        "µm",
        "deg",
        "kW",
    ],
)
def test_sizes_agree_with_pint(text):
    expected = REGISTRY.Quantity(1, text).to_base_units().magnitude
    assert parse_unit(text).size == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("text", ["kNm", "kN.m", "kN·m", "kN m", "kN*m²/m"])
def test_a_moment_as_engineers_write_it(text):
    assert (parse_unit(text).size, parse_unit(text).dimension) == (1000, MOMENT)


def test_temperatures_are_differences():
    assert (parse_unit("degC").size, parse_unit("degC").dimension) == (1, TEMPERATURE)


@pytest.mark.parametrize("text", ["kN/", "(m", "m)", "m^99", "dB", "12 kN", "furlongish"])
def test_refusal(text):
    with pytest.raises(FlechaError, match="not a unit"):
        parse_unit(text)


@pytest.mark.parametrize("text", ["kNm2", "kNm²", "kNm^2"])
def test_the_power_of_a_joined_rigidity_is_the_metres(text):
    assert parse_unit(text).factors == parse_unit("kN*m^2").factors
