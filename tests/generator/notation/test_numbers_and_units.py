from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from generator.model.units import parse_unit
from generator.notation.numbers import number_parts, number_tex, number_text
from generator.notation.units import quantity_text, unit_tex, unit_text


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (10.125, "10.13"),
        (-0.15, "-0.15"),
        (0.1 + 0.2, "0.3"),
        (12.5004, "12.50"),
        (9.99996, "10.00"),
        (123456.7, "123457"),
        (2.5e7, "2.5×10⁷"),
        (1.23456e-5, "1.235×10⁻⁵"),
        (-0.0, "0"),
        (Fraction("1234.56789"), "1234.56789"),
        (Fraction("0.000012"), "1.2×10⁻⁵"),
        (Fraction(1234567), "1234567"),
        (Fraction(1, 3), "1/3"),
    ],
)
def test_results_are_rounded_and_given_data_is_not(value, text):
    assert number_text(value) == text


def test_decimal_comma_takes_no_space_and_thousands_no_mark():
    assert number_tex(Fraction("12345.678912"), ",") == r"12\,345{,}678912"


@given(st.decimals(allow_nan=False, places=9, min_value=-(10**12), max_value=10**12))
def test_given_data_reads_back_exactly(value):
    digits, power = number_parts(Fraction(value))
    assert Fraction(digits) * Fraction(10) ** power == value


@given(st.floats(1e-30, 1e30))
def test_four_figures_are_within_half_a_last_figure(value):
    digits, power = number_parts(value)
    assert float(digits) * 10.0**power == pytest.approx(value, rel=5.001e-4, abs=0)


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ("kN*m^2", "kN·m²"),
        ("kNm", "kN·m"),
        ("1/degC", "°C⁻¹"),
        ("J/(kg K)", "J/(kg·K)"),
        ("um", "µm"),
        ("kN*m/rad", "kN·m/rad"),
    ],
)
def test_units(written, text):
    assert unit_text(parse_unit(written)) == text


def test_unit_as_latex():
    assert unit_tex(parse_unit("kN*m^2")) == r"\mathrm{kN{\cdot}m^{2}}"


def test_only_degrees_touch_their_number():
    texts = [quantity_text(30.0, parse_unit(unit)) for unit in ("deg", "degC", "")]
    assert texts == ["30°", "30 °C", "30"]
