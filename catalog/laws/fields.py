"""The fields of a law. `columns.py` adds how a column is recognised by its values."""

from functools import partial

from catalog.formats.fields import Field, FieldTable, Use
from catalog.formats.fields import gettext_noop as _
from catalog.formats.lexml.record import LexmlRecord

# A part of the URN, or a text or an Item of the LexML record.
_Custom = partial(Field, custom=True)
# Says something of the URN, but is no field of its own.
_ReadOnly = partial(_Custom, use=Use.IMPORT)
_NO_FORM = Use.SHEET | Use.REST

# fmt: off
FIELDS = FieldTable(
    LexmlRecord,
    _Custom("identifier", _("identifier"), use=Use.SHEET,
            headers="identificador, oai identifier, id registro item"),
    _Custom("urn", _("URN"), use=_NO_FORM, help=_("Give it, or the parts that follow."),
            headers="urn lex, urn lexml, nome uniforme, documento individual"),
    _Custom("locality", _("locality"), required=True, help=_("Where the issuer sits."),
            rest_help=_("A key such as br;bahia;feira.santana, or a name such as Salvador - BA."),
            headers="localidade, município, cidade, place, city, jurisdiction"),
    _ReadOnly("state", _("state (UF)"), headers="uf, estado, sigla uf, unidade da federação"),
    _ReadOnly("sphere", _("sphere"), headers="esfera, esfera federação, esfera de governo"),
    _Custom("authority", _("authority"), required=True,
            help=_("Laws and decrees take Federal, Estadual or Municipal; lesser acts, the body."),
            rest_help=_("A key such as municipal, or a name."),
            headers="autoridade, órgão, órgão emissor, órgão expedidor, emissor, issuer"),
    _Custom("type", _("type"), required=True,
            rest_help=_("A key such as lei.complementar, or a name."),
            headers="tipo, tipo de documento, tipo de norma, tipo de ato, tipo da norma jurídica, "
            "espécie, espécie normativa, sigla tipo, sigla subtipo matéria, tipo sigla, "
            "tipo da norma jurídica/sigla, tipo de matéria legislativa/sigla, categoria, "
            "document type, category"),
    _ReadOnly("type_name", _("type, written out"),
              headers="descrição tipo, tipo descrição, descrição subtipo matéria, "
              "tipo da norma jurídica/descrição, tipo de matéria legislativa/descrição"),
    _Custom("date", _("date"), size=20, is_date=True,
            help=_("The day it was signed, as 11/09/1990; or just the year."),
            rest_help=_("YYYY-MM-DD or DD/MM/YYYY; the year alone if that is all that is known."),
            headers="data, data de assinatura, data da norma, data do ato, data da lei, "
            "data do documento, data de promulgação, data de sanção, signed, data de apresentação"),
    _Custom("year", _("year"), use=_NO_FORM, help=_("Needed only when there is no date."),
            headers="ano, ano da norma, exercício"),
    _Custom("number", _("number"), size=20,
            help=_("As printed: 8.078. For an act with none, one such as seq-cm-1."),
            headers="número, número da norma, número da lei, nº da lei, número do ato, "
            "nº da norma, nº do ato, número/ano, nº/ano, nº, n, nr, nro, num"),
    _Custom("annex", _("annex or erratum"), use=Use.FORM, size=20,
            help=_("Only if this record is one: Anexo 1, Retificação 2.")),
    _Custom("version", _("version"), use=Use.FORM, size=20,
            help=_("For an amended text, the day it took effect: 1993-05-22.")),
    _Custom("form", _("form"), use=Use.FORM, size=20,
            help=_("Only if it is not text in Portuguese: texto;es.")),
    _Custom("fragment", _("fragment"), use=Use.FORM, size=20,
            help=_("Only if this record is one part: art5, pag16.")),
    _Custom("title", _("epígrafe"), help=_("Left empty on a new act, it takes the suggestion."),
            rest_help=_("The epígrafe."), headers="epígrafe, título, epigraph, nome"),
    _ReadOnly("act", _("type and number together")),
    _Custom("nickname", _("nickname"), several=True,
            help=_("What people call it: Lei Maria da Penha."),
            rest_help=_("The first nickname; any others are in `texts`."),
            headers="apelido, apelidos, nome popular, short title"),
    _Custom("summary", _("ementa"), lines=4, help=_("The act's own summary."),
            rest_help=_("The ementa. It may hold p, b, i, u, s, sup and sub tags."),
            headers="ementa, resumo, descrição, súmula, description, abstract"),
    _Custom("keywords", _("keywords"), several=True, help=_("Separated by commas or semicolons."),
            headers="indexação, palavras-chave, palavra-chave, assuntos, assunto, subject, "
            "subjects, tags"),
    _Custom("url", _("address"), use=_NO_FORM, several=True,
            help=_("The address of the first Item."),
            headers="link, links, urls, endereço, texto integral, link do texto, arquivo, pdf, "
            "item, url inteiro teor, inteiro teor, texto original"),
    Field("gazette_date", _("publication date"), size=20, is_date=True,
          help=_("The day it appeared in the gazette, as 12/09/1990."),
          rest_help=_("YYYY-MM-DD or DD/MM/YYYY; the year alone if that is all that is known."),
          headers="data de publicação, data de publicação dou, publicado em, publication date"),
    Field("gazette", _("gazette"),
          help=_("Where it was published: Diário Oficial do Município, n. 120, p. 3."),
          headers="veículo de publicação, local de publicação, fonte de publicação, veículo"),
    Field("authors", _("authors"), repeats=True, help=_("Who proposed it."),
          headers="autor, autores, autoria, autora, author, proponente, autor do projeto"),
    # Sheets have always had their keywords under “subjects” and “assuntos”.
    Field("topics", _("subjects"), repeats=True, help=_("Broad headings, such as Saúde."),
          headers="tema, temas, macrotema, área temática, classificação, topic"),
    Field("legal_status", _("legal status"),
          help=_("Em vigor, Revogada, Revogada parcialmente, Vigência encerrada. "
                 "A repeal that another act here states needs none."),
          headers="situação, status, situação da norma, situação do ato, situação da lei, "
          "status do ato, status da norma, situação de vigência"),
    Field("end_date", _("end date"), size=20, is_date=True,
          help=_("Its last day in force, if it has one. It expires by itself after that day."),
          headers="fim da vigência, data fim vigência, data final de vigência, vigência final, "
          "vigência fim, término da vigência, vigente até, vigência até, válida até, válido até, "
          "data de término, data fim, data de revogação, revogada em, revogado em"),
    # Derived. It is read only from a sheet that has no status.
    _Custom("force", _("legal force"), use=Use.SHEET),
)
# fmt: on
