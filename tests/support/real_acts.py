"""Measures the splitting against real acts whose publishers marked their provisions."""

import re
import tarfile
from collections import Counter

from lxml import etree

from catalog.formats.acts.model import with_quoted
from catalog.formats.acts.reading import read_act
from catalog.formats.acts.splitting import split_lines

ANCHOR = re.compile(rb'<a name="artigo_(\d+)"><span[^>]*>(.*?)</span></a>')
LISTED = "Artigo Caput Paragrafo Inciso Alinea Item Pena Parte Livro Titulo Capitulo Secao Subsecao"


def files_in(archive):
    """Returns (name, bytes) in the order of names. Even positions were used for development."""
    with tarfile.open(archive) as opened:
        wanted = (each for each in opened if each.name.endswith((".html", ".xml")))
        return sorted((each.name, opened.extractfile(each).read()) for each in wanted)


def anchored_and_found(page):
    """Counts a page's anchors, and the articles that are found once the anchors are gone."""
    anchored = Counter(int(number) for number, _ in ANCHOR.findall(page))
    act = read_act(ANCHOR.sub(rb"\2", page), "text/html")
    ids = (each.id for each in act.all_provisions() if each.sort == "art")
    return anchored, Counter(int(re.search(r"art(\d+)", name)[1]) for name in ids)


def _name(node):
    return etree.QName(node).localname


def _own_text(node):
    parts = (each for each in node if _name(each) in ("p", "NomeAgrupador"))
    return " ".join(" ".join("".join(each.itertext()) for each in parts).split())


def flattened(bill, with_marks=True):
    """Returns a bill's lines as they would be printed, and {id: words} as its XML has them."""
    root = etree.fromstring(bill, etree.XMLParser(remove_comments=True))
    opening = root.xpath("//*[local-name()='Epigrafe' or local-name()='Ementa']")[:2]
    opening += root.findall(".//{*}ParteInicial/{*}Preambulo/{*}p")
    lines = [" ".join("".join(each.itertext()).split()) for each in opening]
    expected = {}

    def walk(node, lead=""):
        name, text = _name(node), _own_text(node)
        label = node.findtext("{*}Rotulo") or ""
        lead += "“" if with_marks and node.get("abreAspas") else ""
        if (title := node.find("{*}TituloDispositivo")) is not None:
            lines.append(lead + " ".join("".join(title.itertext()).split()))
            lead = ""
        if name in LISTED.split():
            expected[node.get("id")] = text
        if name == "Artigo":
            lead += f"{label} "
        elif name == "Omissis" or name in LISTED.split():
            dots = "." * 30 if name == "Omissis" or node.get("textoOmitido") else ""
            if node.find("{*}NomeAgrupador") is not None:
                lines.extend([lead + label, text])
            else:
                lines.append(lead + f"{label} {text or dots}".strip())
            lead = ""
        for child in node.iterchildren(
            *(f"{{*}}{n}" for n in [*LISTED.split(), "Omissis", "Alteracao"])
        ):
            walk(child, lead)
            lead = ""
        if with_marks and node.get("fechaAspas"):
            lines[-1] += "”" + (f" ({mark})" if (mark := node.get("notaAlteracao")) else "")

    walk(root.find(".//{*}Articulacao"))
    return lines, expected


def given_back(bill, with_marks=True):
    """Returns {id: words} as a bill's XML has them, and as splitting its plain text gives them."""
    lines, expected = flattened(bill, with_marks)
    found = {each.id: each.text for each in with_quoted(split_lines(lines).provisions)}
    return tuple(
        {name: re.findall(r"\w+", text) for name, text in d.items()} for d in (expected, found)
    )
