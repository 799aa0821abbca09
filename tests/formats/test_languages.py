import pytest

from catalog.formats.languages import language_code, language_codes, language_name, two_letter_code


@pytest.mark.parametrize(
    ("code", "spellings"),
    [
        ("por", "Português;PORTUGUES;Portuguese;pt;PT;pt_BR;pt-br;Português (Brasil);por"),
        ("fre", "fr;fra;fre;Francês;French"),
        ("ger", "de;deu;Alemão;German"),
        ("gre", "el;ell;Grego;Greek"),
        ("jpn", "ja;jp;Japonês"),
        ("chi", "zh-Hant;zho;Chinês"),
        ("tup", "tup;Tupi"),
        ("", ";xx;Marciano;12"),
    ],
)
def test_names_and_codes(code, spellings):
    assert {language_code(text) for text in spellings.split(";")} == {code}


def test_the_whole_list_is_read_back_from_its_codes_and_english_names():
    assert len(language_codes()) > 480
    for code in language_codes():
        assert language_code(code) == code
        # The name of the language Ga is also the code of Irish.
        assert language_code(language_name(code)) == code or code == "gaa"


def test_two_letter_codes_and_names():
    assert [two_letter_code(text) for text in ("Inglês", "ger", "tup", "?")] == ["en", "de", "", ""]
    assert (language_name("spa"), language_name("spa", "pt-br")) == ("Spanish", "Espanhol")
