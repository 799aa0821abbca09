import pytest

from catalog.formats.lexml.built_in_terms import built_in_terms, type_for
from catalog.formats.lexml.vocabulary import AUTHORITY, TYPE, Vocabulary

TERMS = Vocabulary(built_in_terms())
ANVISA = "agencia.nacional.vigilancia.sanitaria"


@pytest.mark.parametrize(
    ("scheme", "name", "key"),
    [
        (TYPE, "PL", "projeto.lei;pl"),
        (TYPE, "PLS", "projeto.lei;pls"),
        (TYPE, "PRC", "projeto.resolucao;prc"),
        (TYPE, "Projeto de Lei", "projeto.lei"),
        (TYPE, "MPV", "medida.provisoria"),
        (TYPE, "RDC", "resolucao.diretoria.colegiada"),
        (TYPE, "PRT", "portaria"),
        (TYPE, "Moção", "mocao"),
        (AUTHORITY, "Anvisa", ANVISA),
        (AUTHORITY, "GM/MS", "ministerio.saude"),
        (AUTHORITY, "SAS/MS", "ministerio.saude;secretaria.atencao.saude"),
        (AUTHORITY, "RFB", "ministerio.fazenda;secretaria.receita.federal.brasil"),
    ],
)
def test_a_name_has_one_key(scheme, name, key):
    assert TERMS.keys_named(scheme, name) == [key]


@pytest.mark.parametrize(
    ("name", "authority", "key"),
    [
        ("PL", "camara.deputados", "projeto.lei;pl"),
        ("Projeto de Lei", "camara.deputados", "projeto.lei;pl"),
        ("projeto.lei", "congresso.nacional", "projeto.lei;pln"),
        ("Projeto de Resolução", "senado.federal", "projeto.resolucao;prs"),
        ("Projeto de Lei do Senado", "camara.deputados", "projeto.lei;pls"),
        ("Resolução", "senado.federal", "resolucao"),
        ("PL", "camara.municipal", "projeto.lei"),
        ("Projeto de Lei", "camara.municipal", "projeto.lei"),
        ("projeto.lei;pl", "assembleia.legislativa", "projeto.lei;pl"),
        ("PLC", "senado.federal", "projeto.lei;plc"),
        ("PLC", "camara.municipal", "projeto.lei.complementar"),
        ("INC", "camara.deputados", "indicacao;inc"),
        ("INC", ANVISA, "instrucao.normativa.conjunta"),
        ("RE", ANVISA, "resolucao.especifica"),
        ("RE", "supremo.tribunal.federal", None),
        ("MPV", "congresso.nacional", "medida.provisoria;mpv"),
        ("MPV", "federal", "medida.provisoria"),
    ],
)
def test_a_type_is_read_as_its_body_means_it(name, authority, key):
    assert type_for(name, authority) == key
