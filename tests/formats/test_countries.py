import pytest

from catalog.formats.countries import country_code, country_codes, country_name, from_marc, to_marc


@pytest.mark.parametrize(
    ("code", "spellings"),
    [
        ("bra", "Brasil;BRAZIL;BR;bra;076;76"),
        ("usa", "EUA;E.U.A.;Estados Unidos;United States of America;US;nyu"),
        ("gbr", "England;Escócia;UK;Reino Unido;enk"),
        ("jpn", "Japão;JP;ja"),
        ("can", "Canadá;quc;onc"),
        ("", ";Atlântida;xx"),
    ],
)
def test_names_and_codes(code, spellings):
    assert {country_code(text) for text in spellings.split(";")} == {code}


def test_marc_codes_are_not_iso_codes():
    assert [from_marc(code) for code in ("bl ", "br", "spb", "sp")] == ["bra", "mmr", "bra", "esp"]
    assert [to_marc(code) for code in ("bra", "usa", "deu")] == ["bl", "xxu", "gw"]


def test_the_whole_list_is_read_back():
    for code in country_codes():
        assert country_code(country_name(code)) == country_code(country_name(code, "pt")) == code
        assert from_marc(to_marc(code)) in (code, "")
