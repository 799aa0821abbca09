"""What a status, a type and an end date say of force."""

import pytest

from catalog.formats.lexml.force import force_of_type, has_passed, read_status

WORDINGS = {
    "in-force": "Em vigor|VIGENTE|Vigente com alterações|Não consta revogação expressa|Ativa"
    "|Não revogada|Sem revogação expressa|Revogada parcialmente|Parcialmente revogado|Alterada"
    "|Revogada em parte pela Lei 5|Revogado o art. 3º|Derrogada|Vigente, com artigos revogados"
    "|Revogação parcial|Declarada parcialmente inconstitucional|Repristinada|Not repealed",
    "repealed": "Revogada|REVOGADO(A)|Revogada integralmente|Revogada tacitamente|Revogação total"
    "|Revogada pelo art. 3º da Lei 5|Não vigente - revogada|Tornada sem efeito|Repealed"
    "|Alterada e revogada",
    "expired": "Vigência encerrada|Caduco|Sem eficácia|Não vigente|Exaurida|Não está em vigor"
    "|Declarada inconstitucional|Inativa",
    "proposed": "Em tramitação",
    None: "Sob consulta|3|Aguardando revogação|Vigente até segunda ordem",
}
TYPES = {
    "in-force": "lei emenda.constitucional emenda.lei.organica medida.provisoria ato portaria "
    "decisao.normativa resolucao.diretoria.colegiada",
    "proposed": "projeto.lei;pl proposta.emenda.constitucional emenda;emp substitutivo indicacao",
    "": "acordao;re sumula.vinculante livro artigo.revista publicacao.oficial;diario parecer",
}


@pytest.mark.parametrize("force", WORDINGS)
def test_statuses(force):
    wordings = WORDINGS[force].split("|")
    assert {each: read_status(each) for each in wordings} == dict.fromkeys(wordings, force)


@pytest.mark.parametrize("force", TYPES)
def test_types(force):
    types = TYPES[force].split()
    assert {each: force_of_type(each) for each in types} == dict.fromkeys(types, force)


def test_an_end_date_lasts_to_its_own_end():
    ends = ("2020-06-14", "2020-05", "2019", "2020-06-15", "2020-06", "2020", "")
    assert [end for end in ends if has_passed(end, "2020-06-15")] == list(ends[:3])
