import pytest

from generator.errors import FlechaError
from generator.wording import load_wording


def test_portuguese_has_every_phrase():
    english, portuguese = load_wording("en"), load_wording("pt")
    assert english.phrases.keys() == portuguese.phrases.keys()
    untranslated = [n for n, p in english.phrases.items() if p == portuguese.phrases[n]]
    assert [name for name in untranslated if len(english.phrases[name].split()) > 4] == []


def test_a_region_falls_back_on_its_language():
    wording = load_wording("pt-BR")
    assert (wording.decimal_mark, wording.choose({"en": "beam", "pt": "viga"})) == (",", "viga")


def test_a_field_is_filled_once():
    assert load_wording("en")("page.points", points="{points}") == "{points} points"


@pytest.mark.parametrize("language", ["xx", "../en", ""])
def test_an_unknown_language_is_refused(language):
    with pytest.raises(FlechaError, match="no wording"):
        load_wording(language)
