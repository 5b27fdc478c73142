import pytest

from generator.files import parse_toml


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (r"""'$\theta$' # "$\theta$" """, r"$\theta$"),
        (r'"$\\theta$"', r"$\theta$"),
        (r'"Find $x$.\nunder $P$"', "Find $x$.\nunder $P$"),
        ('"""$$\nu = 1$$"""', "$$\nu = 1$$"),
    ],
)
def test_backslashes_that_are_meant_are_kept(written, meant):
    assert parse_toml(f"text = {written}", "a.toml") == {"text": meant}
