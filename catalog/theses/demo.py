"""Sample theses. The university, the people and the works are all invented."""

import datetime
from collections.abc import Iterator

from msgspec.structs import replace

from catalog.files.samples import sample_pdf
from catalog.formats.attachments import ANNEX, EMBARGOED, Attachment, with_attachments
from catalog.records.models import Collection
from catalog.records.submissions import Submission
from catalog.theses.formats.flat import read_fields
from catalog.theses.formats.values import Values

_UNIVERSITY = "Universidade Imaginária do Cerrado (UIC)"
_INSTITUTE = "Instituto Fictício de Estudos Costeiros (IFEC)"
_NOTICE = "Registro de demonstração: a obra, as pessoas e a instituição são inventadas."
_FACULTY = (
    "Quaresma, Iolanda Brás",
    "Tibiriçá, Otávio Lemes",
    "Valadão, Marisol Teles",
    "Aranha Filho, Benício",
    "Pederneiras, Zuleica",
)
# Title, its translation, author, degree, institution, date, keywords, abstract.
_THESES = [
    ("Previsão de queimadas no Cerrado com imagens de satélite", "Forecasting Cerrado wildfires from satellite images", "Maracajá, Lívia Torres", "Doutorado em Sensoriamento Remoto", _UNIVERSITY, "2021-08-27", "queimadas; Cerrado; aprendizado de máquina", "Compara modelos que estimam o risco de fogo uma semana antes. ABSTRACT: Compares models that estimate fire risk a week ahead."),
    ("Mapeamento de veredas por radar", "Mapping palm swamps with radar", "Buriti, Caetano Reis", "Mestrado em Sensoriamento Remoto", _UNIVERSITY, "2019-03-14", "veredas; radar; Cerrado", "Delimita áreas úmidas mesmo sob nuvens. ABSTRACT: Outlines wetlands even under cloud."),
    ("Coleta incremental de metadados em bibliotecas digitais", "Incremental metadata harvesting in digital libraries", "Sabiá, Helena Prado", "Mestrado em Ciência da Informação", _UNIVERSITY, "2016-11-30", "OAI-PMH; metadados; bibliotecas digitais", "Mede quantos registros um coletor perde e por quê. ABSTRACT: Measures how many records a harvester misses, and why."),
    ("Identificadores persistentes para a legislação municipal", "Persistent identifiers for municipal legislation", "Jatobá, Rui Almeida", "Doutorado em Ciência da Informação", _UNIVERSITY, "2023-05-09", "URN; legislação; preservação digital", "Propõe nomes estáveis para as leis de pequenas câmaras. ABSTRACT: Proposes stable names for the laws of small councils."),
    ("A gibiteca como acervo: catalogação de histórias em quadrinhos", "The comics library as a collection: cataloguing comic books", "Ipê, Dandara Nunes", "Mestrado em Ciência da Informação", _UNIVERSITY, "2018-02-22", "histórias em quadrinhos; catalogação; colecionadores", "Descreve como os colecionadores organizam suas revistas. ABSTRACT: Describes how collectors arrange their comics."),
    ("O direito do consumidor nas feiras livres", "Consumer law in street markets", "Pequi, Anselmo Dias", "Mestrado em Direito", _UNIVERSITY, "2012-09-11", "direito do consumidor; feiras livres", "Examina a proteção de quem compra sem nota nem contrato."),
    ("Tide models for shallow estuaries", "Modelos de maré para estuários rasos", "Guará, Noemi Castro", "Doutorado em Oceanografia", _INSTITUTE, "2020-12-04", "tides; estuaries; marés; estuários", "This work fits a model of the tide to sparse gauges. RESUMO: Este trabalho ajusta um modelo de maré a poucos marégrafos."),
    ("Recuperação de manguezais após derrames de óleo", "Mangrove recovery after oil spills", "Aratu, Ícaro Menezes", "Mestrado em Oceanografia", _INSTITUTE, "2022-07-01", "manguezais; poluição marinha", "Acompanha a volta da vegetação ao longo de três anos. ABSTRACT: Follows the return of the vegetation over three years."),
]  # fmt: skip
# The place of the one that holds files.
_HOLDER = 4


def _files(title: str, author: str, abstract: str) -> list[Attachment]:
    """Make the open text of a thesis, and an annex under embargo."""
    summary = abstract.partition(" ABSTRACT:")[0]
    text = sample_pdf("tese.pdf", [(title, author, _NOTICE), ("Resumo", summary)])
    annex = sample_pdf("entrevistas.pdf", [("Entrevistas", _NOTICE)])
    ends = datetime.date(datetime.date.today().year + 2, 1, 1).isoformat()
    return [text, replace(annex, role=ANNEX, access=EMBARGOED, embargo=ends)]


def demo_theses() -> Iterator[Submission]:
    """Create the sample collection, and yield its theses."""
    collection = Collection.objects.create_named("Teses inventadas (demonstração)", "demo-teses")
    names = ("title", "other_title", "author", "degree", "institution", "date")
    for number, (*described, keywords, abstract) in enumerate(_THESES):
        advisor, chair, member = (_FACULTY[(number // 2 + n) % len(_FACULTY)] for n in range(3))
        fields = {name: [value] for name, value in zip(names, described, strict=True)} | {
            "advisor": [advisor],
            "committee": [f"{chair} (presidente)", member],
            "keywords": keywords.split(";"),
            "abstract": [abstract],
            "language": ["en" if "RESUMO:" in abstract else "pt"],
            "url": [f"https://teses.example.org/{number + 1}.pdf"],
            "rights": [_NOTICE],
        }
        thesis = read_fields(fields, Values(), {}).thesis
        if thesis and number == _HOLDER:
            files = _files(described[0], described[2], abstract)
            thesis = with_attachments(replace(thesis, files=()), files)
        yield Submission("thesis", thesis, collection=collection)
