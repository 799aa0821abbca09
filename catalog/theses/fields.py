"""The fields of a thesis, with the headers of DSpace, BDTD, CAPES, Zotero and libraries."""

from functools import partial

from catalog.formats.fields import Field, FieldTable, Use, pgettext
from catalog.formats.fields import gettext_noop as _
from catalog.theses.formats.keywords import split_keywords
from catalog.theses.formats.record import ThesisRecord

# DSpace has a column for each language that a field was entered in: `dc.title[pt_BR]`.
_LANGUAGES = (
    "", "pt_BR", "por", "pt", "pt_PT", "en", "en_US", "eng", "en_GB", "en_CA", "en_AU", "en_ZA",
    "es", "spa", "es_ES", "es_AR", "es_CL", "es_CO", "es_MX", "es_PE", "fr", "fra", "fre", "it",
    "ita", "ger", "deu", "none",
)  # fmt: skip
_NO_FORM = Use.SHEET | Use.REST
_NAMES = _("As Surname, Forename.")


def _dspace(names: str) -> str:
    return "".join(f", {name}[{each}]" for name in names.split() for each in _LANGUAGES)


def _numbered(last: int, *names: str, between: str = ", ") -> str:
    return between.join(name.format(n) for n in range(1, last + 1) for name in names)


def _seats(last: int, seat: str) -> str:
    """List TEDE's columns for a seat: each name, then its Lattes address, never its CPF."""
    name = f"dc.contributor.{seat}{{}}"
    return _dspace(_numbered(last, name, f"{name}Lattes", between=" "))


# Read by `formats/flat.py`, which chooses among the columns that speak of one field.
_Custom = partial(Field, custom=True, several=True)
_People = partial(_Custom, repeats=True, read=lambda text: text.split(";"))

# fmt: off
FIELDS = FieldTable(
    ThesisRecord,
    Field("identifier", _("identifier"), custom=True, use=Use.SHEET,
          headers="identificador, oai identifier, id, id producao intelectual, key"),
    _Custom("title", _("title"), required=True, help=_("With its subtitle, after a colon."),
            headers="título, título do trabalho, título da tese, título da dissertação, "
            "nm producao, thesis title, dissertation title" + _dspace("dc.title")),
    _Custom("other_title", _("title in other languages"), repeats=True, read=lambda text: [text],
            headers="outro título, título alternativo, título(s) alternativo(s), "
            "título traduzido, título em inglês, english title, alternative title"
            + _dspace("dc.title.alternative dc.title.translated dcterms.alternative")),
    _People("author", _("author"), required=True, help=_NAMES,
            headers="autor, autora, autor(a), autor(es), autores, autoria, authors, "
            "nome do autor, discente, nome do discente, aluno, aluno(a), nome do aluno, student, "
            "nm discente, id lattes do(a) autor(a)"
            + _dspace("dc.contributor.author dc.creator dc.creator.Lattes")),
    _People("advisor", _("Advisor"), use=_NO_FORM, help=_NAMES,
            headers="orientador, orientadora, orientador(a), orientador(es), orientadores, "
            "id lattes dos orientadores, orientação, nome do orientador, professor orientador, "
            "primeiro orientador, segundo orientador, adviser, advisors, thesis advisor, "
            "supervisor, supervisors, nm orientador, " + _numbered(4, "orientador {}", "advisor {}")
            + _dspace("dc.contributor.advisor dc.contributor.supervisor") + _seats(2, "advisor")),
    _People("coadvisor", _("Co-advisor"), use=_NO_FORM, help=_NAMES,
            headers="coorientador, coorientadora, coorientador(a), coorientadores, coorientação, "
            "primeiro coorientador, segundo coorientador, " + _numbered(4, "coorientador {}")
            + _dspace("dc.contributor.advisor-co dc.contributor.coadvisor")
            + _seats(2, "advisor-co")),
    _People("committee", _("Committee"), use=_NO_FORM,
            help=_("The other members. A role may follow in brackets."),
            headers="banca, banca examinadora, membros da banca, id lattes dos membros da banca, "
            "comissão julgadora, committee member, committee members"
            + _dspace("dc.contributor.committeeMember dc.contributor.referee")
            + _seats(5, "referee")),
    _Custom("degree", _("degree"),
            rest_help=_("A key such as master, or words such as Doutorado em Física."),
            headers="grau, grau acadêmico, nm grau academico, nível, degree level, degree type, "
            "thesis type, tipo de trabalho, types, tipo de documento, document type, tipo, type, "
            "nm subtipo producao"
            + _dspace("thesis.degree.level dc.degree.level dc.description.degree dc.type.degree")),
    _Custom("item_type", _("Type of work"), use=Use.IMPORT,
            headers="item type" + _dspace("dc.type dc.type.driver")),
    _Custom("degree_name", _("title awarded"),
            help=_("As on the diploma: Mestre em Computação Aplicada."),
            headers="titulação" + _dspace("thesis.degree.name dc.degree.name")),
    _Custom("programme", _("programme"),
            headers="programa, program, programs, programa de pós-graduação, nome programa, "
            "nm programa, programa de pós-graduação da instituição de defesa, ppg, curso, "
            "degree discipline" + _dspace("dc.publisher.program dc.degree.program "
                                          "thesis.degree.discipline dc.degree.discipline")),
    _Custom("area", _("area of concentration"),
            headers="área de concentração, nm area concentracao, área do conhecimento, "
            "nm area conhecimento, área do conhecimento cnpq" + _dspace("dc.subject.cnpq")),
    _Custom("institution", _("institution"),
            help=_("With its acronym in brackets: Universidade de Brasília (UnB)."),
            headers="instituição, instituição de defesa, instituição de ensino, institutions, "
            "universidade, university, university/institution, school, ies, nome ies, "
            "nm entidade ensino, sigla ies, sigla da instituição, sigla da instituição de defesa, "
            "sg entidade ensino, publisher"
            + _dspace("thesis.degree.grantor dc.degree.grantor dc.publisher")
            + _dspace("dc.publisher.initials")),
    _Custom("date", _("date of defence"), size=14, is_date=True,
            help=_("As 19/03/2004; or just the year."),
            rest_help=_("Of the defence: a day, a month or a year."),
            headers="data de defesa, defesa, defense date, dt titulacao, data, publication dates, "
            "date issued, degree date" + _dspace("dc.date.issued dc.date")),
    _Custom("year", _("year"), use=Use.IMPORT,
            headers="ano, ano de defesa, an base, ano base, publication year"),
    _Custom("city", _("city"), size=30,
            headers="cidade, município, município programa, local de defesa, place"
            + _dspace("dc.degree.local")),
    Field("state", pgettext("of a country", "state"), use=Use.FORM, size=4,
          help=_("Two letters: SP.")),
    Field("country", _("country"), use=Use.FORM, size=4, help=_("Two letters: BR.")),
    _Custom("language", _("language"),
            help=_("A name or a code: Português, en. Left empty, it is taken from the title."),
            headers="idioma, língua, languages, nm idioma"
            + _dspace("dc.language.iso dc.language")),
    _Custom("abstract", _("Abstract"), use=_NO_FORM, help=_("All the abstracts as one text."),
            headers="resumo, resumo tese, ds resumo, resumo em português, resumo em inglês, "
            "ds abstract, abstract por, abstract eng, abstract note"
            + _dspace("dc.description.resumo dc.description.abstract dcterms.abstract")),
    _Custom("keywords", _("keywords"), repeats=True, lines=4, read=split_keywords,
            help=_("Semicolons divide them too."),
            headers="palavras-chave, palavra-chave, palavras-chaves, assuntos, assunto, keyword, "
            "subject, subjects, subjects por, subjects eng, assuntos em português, "
            "assuntos em inglês, ds palavra chave, ds keyword, author keywords, manual tags, "
            "automatic tags" + _dspace("dc.subject dc.subject.por dc.subject.eng")
            + _dspace("dc.subject.keyword dc.subject.lcsh dc.subject.other")
            + _dspace("dc.subject.classification")),
    _Custom("pages", _("pages"), size=6,
            headers="páginas, número de páginas, nº de páginas, nr paginas, num pages"),
    _Custom("url", _("Address"), use=Use.SHEET,
            headers="link, links, urls, endereço, link de acesso, texto completo, "
            "url texto completo, ds url texto completo"
            + _dspace("dc.identifier.uri dc.identifier.doi")),
    _Custom("access", _("Access"), use=Use.SHEET,
            headers="access level, acesso, tipo de acesso, tipos de acesso, nível de acesso"
            + _dspace("dc.rights.accessRights dcterms.accessRights")),
    _Custom("funders", _("funders"), use=Use.FORM, repeats=True),
    _Custom("rights", _("rights"), repeats=True, read=lambda text: [text],
            help=_("The licence, or the terms of access."),
            headers="direitos" + _dspace("dc.rights dc.rights.uri")),
    _Custom("library", _("depositary library"), help=_("Where the printed copy is."),
            headers="biblioteca, biblioteca depositária, ds biblioteca depositaria"),
    _Custom("call_number", _("call number"), use=Use.FORM | Use.IMPORT, size=30,
            headers="nº de chamada, número de chamada"),
    _Custom("visibility", _("visibility"), required=True, private=True, headers="visibilidade"),
)
# fmt: on


def flat_names(use: Use) -> tuple[list[str], list[str]]:
    """Name the fields that `formats/flat.py` reads: those with one value, and the lists."""
    own = [field for field in FIELDS.used_in(use | Use.SHEET) if field.custom]
    return [f.name for f in own if not f.repeats], [f.name for f in own if f.repeats]
