"""Well-known federal acts, with their true numbers and dates and summaries of our own."""

from collections.abc import Iterator

from catalog.files.samples import sample_pdf
from catalog.formats.attachments import with_attachments
from catalog.formats.lexml.naming import suggest_epigraph
from catalog.formats.lexml.record import Item, LexmlRecord, Relationship, Text
from catalog.formats.urn import Urn
from catalog.laws.text.sample import sample_text
from catalog.profiles.terms import current_vocabulary
from catalog.records.models import Collection
from catalog.records.submissions import Submission

_FEDERAL = "urn:lex:br:federal:"
_ACTS = {
    "constituicao:1988-10-05;1988": "Organiza o Estado brasileiro e enuncia os direitos e as garantias fundamentais.",
    "emenda.constitucional:2004-12-30;45": "Reforma o Poder Judiciário e cria os conselhos nacionais de Justiça e do Ministério Público.",
    "lei:1916-01-01;3071": "Primeiro código do direito privado brasileiro: pessoas, família, bens, obrigações e sucessões.",
    "decreto.lei:1940-12-07;2848": "Define os crimes e as penas que cabem a cada um.",
    "decreto.lei:1941-10-03;3689": "Rege o inquérito, a ação e o julgamento em matéria criminal.",
    "decreto.lei:1942-09-04;4657": "Diz quando as leis entram em vigor e como se interpretam e se aplicam.",
    "decreto.lei:1943-05-01;5452": "Reúne as regras do emprego: jornada, férias, salário, sindicatos e processo trabalhista.",
    "lei:1965-07-15;4737": "Organiza o alistamento de eleitores, a votação e a Justiça Eleitoral.",
    "lei:1966-10-25;5172": "Fixa as regras gerais dos impostos, das taxas e das contribuições de melhoria.",
    "lei:1973-01-11;5869": "Regeu o processo nas causas cíveis até 2016.",
    "lei:1984-07-11;7210": "Trata do cumprimento das penas e dos direitos e deveres das pessoas presas.",
    "lei:1990-07-13;8069": "Assegura proteção integral a crianças e adolescentes.",
    "lei:1990-09-11;8078": "Protege o consumidor na compra de produtos e serviços e responsabiliza os fornecedores.",
    "lei:1990-09-19;8080": "Estrutura o Sistema Único de Saúde e reparte suas tarefas entre os governos.",
    "lei:1990-12-11;8112": "Estatuto dos servidores civis federais: ingresso, direitos, deveres e disciplina.",
    "lei:1991-01-08;8159": "Cuida da guarda dos arquivos públicos e dos privados de interesse social.",
    "lei:1992-06-02;8429": "Pune a improbidade de agentes públicos.",
    "lei:1993-06-21;8666": "Regeu as licitações e os contratos do poder público por três décadas.",
    "lei:1996-12-20;9394": "Organiza a educação brasileira, da creche à universidade.",
    "decreto:1997-03-20;2181": "Organiza os órgãos de defesa do consumidor e as sanções que podem aplicar.",
    "lei:1997-09-23;9503": "Regras de circulação, habilitação de motoristas e infrações de trânsito.",
    "lei:1998-02-19;9610": "Protege os direitos de autores de obras literárias, artísticas e científicas.",
    "lei.complementar:1998-02-26;95": "Ensina como redigir, alterar e consolidar as leis.",
    "lei.complementar:2000-05-04;101": "Limita gastos e dívidas dos governos e exige contas transparentes.",
    "lei:2001-07-10;10257": "Orienta a política urbana e os planos diretores municipais.",
    "medida.provisoria:2001-08-24;2200-2": "Cria a ICP-Brasil e dá valor jurídico à assinatura digital.",
    "lei:2002-01-10;10406": "Rege a vida privada: pessoas, contratos, empresas, propriedade, família e herança.",
    "lei:2003-10-01;10741": "Garante direitos a quem tem sessenta anos ou mais.",
    "lei:2003-10-30;10753": "Incentiva a produção e a leitura de livros e o acervo das bibliotecas.",
    "lei:2006-08-07;11340": "Previne e pune a violência doméstica contra a mulher e cria medidas protetivas.",
    "lei.complementar:2010-06-04;135": "Impede a candidatura de condenados por órgãos colegiados.",
    "lei:2011-11-18;12527": "Dá a qualquer pessoa o direito de obter informações dos órgãos públicos.",
    "decreto:2012-05-16;7724": "Detalha como o Executivo federal atende aos pedidos de informação.",
    "lei:2012-05-25;12651": "Protege a vegetação nativa, as áreas de preservação e a reserva legal.",
    "lei:2014-04-23;12965": "Fixa direitos de usuários e deveres de provedores de internet.",
    "lei:2015-03-16;13105": "Rege o processo nas causas cíveis, da petição inicial aos recursos.",
    "lei:2015-07-06;13146": "Promove a inclusão e a acessibilidade das pessoas com deficiência.",
    "lei:2017-07-13;13467": "Reforma trabalhista: amplia a negociação coletiva e cria o contrato intermitente.",
    "lei:2018-08-14;13709": "Disciplina a coleta e o uso de dados pessoais por empresas e governos.",
    "lei:2021-04-01;14133": "Novas regras de licitação e de contratos para todas as esferas de governo.",
}  # fmt: skip
# By number.
_LINKS = [
    ("45", "altera", "1988"),
    ("2181", "regulamenta", "8078"),
    ("10406", "revoga", "3071"),
    ("11340", "altera", "2848"),
    ("11340", "altera", "3689"),
    ("7724", "regulamenta", "12527"),
    ("13105", "revoga", "5869"),
    ("13467", "altera", "5452"),
    ("13709", "altera", "12965"),
    ("14133", "revoga", "8666"),
]
# The act whose text is split into provisions.
_WITH_ARTICLES = "10753"
# The act that holds a file, and that file's pages.
_HOLDER = "8159"
_SAMPLE = (
    (
        "Amostra: este não é o texto da lei",
        "Este arquivo ocupa o lugar do texto da Lei nº 8.159 no catálogo de demonstração. Não tem valor legal.",
        "Um documento anexado ao registro é lido na própria página e tem um endereço permanente, que continua o mesmo quando o arquivo é substituído.",
    ),
    (
        "Segunda página da amostra",
        "A busca também lê o conteúdo dos arquivos. Procure por jabuticaba: a palavra só aparece aqui, e o resultado abre o documento nesta página.",
    ),
)  # fmt: skip


def demo_laws() -> Iterator[Submission]:
    """Create the sample collection, and yield its laws."""
    vocabulary = current_vocabulary()
    collection = Collection.objects.create_named("Legislação federal (demonstração)", "demo-leis")
    urns = {name.partition(";")[2]: Urn.parse(_FEDERAL + name) for name in _ACTS}
    for (number, urn), summary in zip(urns.items(), _ACTS.values(), strict=True):
        texts = [Text("Epigrafe", suggest_epigraph(urn, vocabulary))]
        texts += [Text("Apelido", name) for name in vocabulary.nicknames(urn)[:1]]
        item = Item(f"https://legislacao.example.org/{urn.type}/{number}.html", format="text/html")
        links = [Relationship(str(urns[to]), how) for by, how, to in _LINKS if by == number]
        content = LexmlRecord(str(urn), (item,), (*texts, Text("Ementa", summary)), tuple(links))
        if number == _HOLDER:
            content = with_attachments(content, [sample_pdf("lei-8159-amostra.pdf", _SAMPLE)])
        if number == _WITH_ARTICLES:
            content = with_attachments(content, [sample_text("lei-10753-amostra.txt")])
        yield Submission("law", content, collection=collection)
