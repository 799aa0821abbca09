"""Other systems' lists of theses go in with no options."""

from catalog.records.models import Record, Rejection
from tests.support.catalog import codes, counts
from tests.support.theses import CPF

LATTES = "http://lattes.cnpq.br/1234567890123456"


def sheet(*rows):
    """A CSV of rows given as {header: cell}."""
    headers = list(dict.fromkeys(header for row in rows for header in row))
    lines = [headers, *([row.get(header, "") for header in headers] for row in rows)]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\n" for line in lines)


def theses():
    return [record.data for record in Record.objects.filter(kind="thesis").order_by("pk")]


def values(items):
    return [item.value for item in items]


def seats(thesis):
    return [(person.name, person.role, person.lattes) for person in thesis.committee]


def test_dspace(load):
    tede = {
        "id": "7",
        "dc.title[pt_BR]": "As marés da baía",
        "dc.title[en]": "Tides of the bay",
        "dc.creator": "Sá, Ana::0a81-af48::600",
        "dc.contributor.author[]": "Ana Sá",
        "dc.creator.ID": CPF,
        "dc.contributor.advisor1[por]": "Luz, Rui",
        "dc.contributor.advisor1Lattes[por]": LATTES,
        "dc.contributor.advisor-co1": "Paz, Eva",
        "dc.contributor.referee1": "Luz, Rui",
        "dc.contributor.referee2": "Reis, Ivo",
        "dc.date.accessioned": "2021-01-01T10:00:00Z",
        "dc.date.issued[]": "2019-04-30",
        "dc.language.iso[en_US]": "en_US",
        "dc.publisher[por]": "Brasil||Universidade do Brejo",
        "dc.publisher.initials[por]": "ub",
        "dc.subject[por]": "Rios, Brasil||Marés",
        "dc.subject[eng]": "Tides; Bays",
        "dc.subject.cnpq": "CNPQ::OCEANOGRAFIA",
        "dc.rights": "Acesso Embargado||CC BY",
        "dc.identifier.uri": "http://example.org/7",
        "dc.type": "Dissertação",
    }
    stock = {"dc.title[en]": "Dunes", "dc.creator": "Li, Wu", "thesis.degree.name": "PhD"}
    others = [
        {"dc.title[en]": "Other", "dc.creator": "Li, Wu", "dc.type": sort}
        for sort in ("Artigo de Periódico", "Dataset", "")
    ]
    content = sheet(tede, stock | {"dc.type": "Thesis"}, *others)
    report = load(content)
    assert counts(report) == {"created": 2, "skipped": 3}
    assert "not-a-thesis" in codes(report, "warning")
    first, second = theses()
    assert values(first.titles) == ["Tides of the bay", "As marés da baía"]
    assert [author.name for author in first.authors] == ["Ana Sá"]
    assert sorted(seats(first)) == [
        ("Eva Paz", "coadvisor", ""), ("Ivo Reis", "member", ""), ("Rui Luz", "advisor", LATTES),
    ]  # fmt: skip
    assert (first.degree, first.date, first.area) == ("master", "2019-04-30", "OCEANOGRAFIA")
    assert str(first.institution) == "Universidade do Brejo (UB)"
    assert values(first.subjects) == ["Rios, Brasil", "Marés", "Tides", "Bays"]
    assert (first.files[0].access, values(first.rights)) == ("Restrito", ["CC BY"])
    assert first.extras == ()
    assert (second.degree, second.degree_name) == ("doctor", "PhD")
    assert counts(load(content)) == {"unchanged": 2, "skipped": 3}
    assert counts(load(content, "--default", "degree=Mestrado"))["created"] == 1


def test_both_layouts_of_capes(load):
    old = (
        "AnoBase;SiglaIes;NomeIes;DocumentoDiscente;Autor;TituloTese;Nivel;DataDefesa;ResumoTese;"
        "Orientador_1;Orientador_2;CoOrientador_1;URLTextoCompleto\n"
        "1999;UB;UNIVERSIDADE DO BREJO;999*****999;ANA SA;MARES;Profissionalizante;;UM RESUMO.;"
        "RUI LUZ;IVO REIS;EVA PAZ;http://example.org/1\n"
    )
    new = (
        "AN_BASE;SG_ENTIDADE_ENSINO;NM_ENTIDADE_ENSINO;ID_PRODUCAO_INTELECTUAL;NM_PRODUCAO;"
        "NM_SUBTIPO_PRODUCAO;NM_AREA_CONCENTRACAO;NM_AREA_CONHECIMENTO;NM_DISCENTE;DT_TITULACAO;"
        "NM_GRAU_ACADEMICO;NR_PAGINAS;NM_IDIOMA\n"
        "2024;UB;UNIVERSIDADE DO BREJO;5;DUNAS;ARTIGO;NÃO INFORMADO;GEOLOGIA;WU LI;"
        "27MAR2024:00:00:00;MESTRADO PROFISSIONAL;0;PORTUGUES\n"
    )
    assert counts(load(old)) == counts(load(new.encode("cp1252"))) == {"created": 1}
    first, second = theses()
    assert (first.degree, first.date, values(first.abstracts)) == ("master", "1999", ["UM RESUMO."])
    assert [role for _, role, _ in seats(first)] == ["advisor", "advisor", "coadvisor"]
    assert first.files[0].url == "http://example.org/1"
    assert first.institution == second.institution and first.institution.acronym == "UB"
    assert (second.date, second.area, second.pages) == ("2024-03-27", "GEOLOGIA", "")


def test_bdtds_bulk_export(load):
    none = "Não informado pela instituição"
    row = {
        "Autor(a)": "Sá, Ana, 1980- [UB]||ana@example.org",
        "Orientadores": f"Luz, Rui||Paz, Eva||{none}",
        "ID Lattes dos orientadores": f"{none}||{LATTES}||{none}",
        "Membros da banca": none,
        "Título": "[pt] <i>Marés</i> d&apos;água",
        "Ano de defesa": "2020",
        "Instituição de defesa": "Universidade do Brejo (UB)",
        "Sigla da instituição de defesa": "UB",
        "Tipo de documento": "doctoralThesis",
        "Assuntos em português": "[pt] Rios, Brasil||[en] Tides; Bays;",
        "Idioma": "por||pt_BR",
        "Resumo": "Um resumo.",
        "Resumo em Português": "Um resumo.",
        "Link de acesso": "http://example.org/1||http://example.org/2",
    }
    assert {"html-entities", "not-a-name"} == set(codes(load(sheet(row)), "warning"))
    (thesis,) = theses()
    assert (thesis.title, [a.name for a in thesis.authors]) == ("Marés d'água", ["Ana Sá"])
    assert seats(thesis) == [("Rui Luz", "advisor", ""), ("Eva Paz", "advisor", LATTES)]
    assert values(thesis.subjects) == ["Rios, Brasil", "Tides", "Bays"]
    assert (len(thesis.abstracts), len(thesis.files)) == (1, 2)


ZOTERO = {
    "Key": "K1", "Item Type": "thesis", "Publication Year": "2019", "Author": "Sá, Ana",
    "Title": "Marés", "Url": "http://example.org/1", "Abstract Note": "Um resumo.", "Pages": "",
    "Num Pages": "88.0", "Publisher": "Universidade do Brejo", "Place": "Brejo", "Type": "MPhil",
    "Manual Tags": "sol; mar",
}  # fmt: skip


def test_zotero(load):
    report = ZOTERO | {"Key": "K2", "Item Type": "report", "Type": "Master's report"}
    assert counts(load(sheet(ZOTERO, report))) == {"created": 1, "skipped": 1}
    (thesis,) = theses()
    assert (thesis.institution.name, thesis.city) == ("Universidade do Brejo", "Brejo")
    assert (thesis.degree, thesis.date, thesis.pages) == ("master", "2019", "88")
    assert values(thesis.subjects) + values(thesis.abstracts) == ["sol", "mar", "Um resumo."]


def test_a_librarys_own_list(load):
    row = {
        "Título": "Marés",
        "Autor": "['Sá, Ana']",
        "Orientador": "Prof. Dr. Rui Luz e Profa. Dra. Eva Costa e Paz",
        "Subject": "Rios",
        "Tipo": "Tese",
    }
    assert counts(load(sheet(row, row | {"Tipo": "Artigo"}))) == {"created": 1, "skipped": 1}
    (thesis,) = theses()
    assert [p.name for p in thesis.authors + thesis.advisors] == [
        "Ana Sá", "Rui Luz", "Eva Costa e Paz",
    ]  # fmt: skip
    assert values(thesis.subjects) == ["Rios"]


def test_zoteros_many_columns_do_not_make_it_a_list_of_comics(load):
    others = "ISBN ISSN Issue Volume Series Editor Translator Contributor Edition Country Notes"
    report = load(sheet(ZOTERO | dict.fromkeys(others.split(), "")))
    assert theses()[0].institution.name == "Universidade do Brejo"
    assert not {"Publisher", "Place"} & {problem["field"] for problem in report["problems"]}


def test_subjects_suggest_theses_and_a_publisher_comics(load):
    row = {"Title": "Tides", "Author": "Sá, Ana", "Year": "2019"}
    load(sheet(row | {"Subject": "Rivers"}))
    assert values(theses()[0].subjects) == ["Rivers"]
    comic = row | {"Publisher": "Toca", "Subject": "Rivers"}
    load(sheet(comic))
    assert len(theses()) == 1
    assert Rejection.objects.get().kind == "comic"
