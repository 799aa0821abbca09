"""Reads an act from LexML's XML for full texts."""

import re

from catalog.formats.acts.labels import read_label
from catalog.formats.acts.landmarks import read_dateline
from catalog.formats.acts.lexml import AFTERWORD, ELEMENTS, FURTHER, GENERIC, LETTERHEAD, ROW, XLINK
from catalog.formats.acts.lines import cleaned
from catalog.formats.acts.model import (
    ARTICLE,
    CAPUT,
    HEADINGS,
    OMISSIS,
    OTHER,
    PENALTY,
    UNLABELLED,
    Act,
    Annex,
    Block,
    Cell,
    Closing,
    Note,
    Provision,
    Quote,
    Table,
)
from catalog.formats.acts.notes import note_in, stands_for
from catalog.formats.acts.splitting import split_lines
from catalog.formats.acts.tables import Piece, span
from catalog.formats.decoding import decode
from catalog.formats.xml import Element, children, local_name, parse

_SORTS = {name: sort for sort, name in ELEMENTS.items()}
_ROOT = re.compile(
    r"(?s)\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)\s*)*+<(?:[\w.-]+:)?LexML[\s>]"
)
_NAMES = ("Rotulo", "NomeAgrupador", "TituloDispositivo")
_LAST_LEVEL = re.compile(r"(?:^|_)([a-z]+)([0-9][0-9u-]{0,30})$")


def is_lexml(data: bytes) -> bool:
    return b"L" in data[:4000] and bool(_ROOT.match(decode(data[:4000])))


def read_lexml(data: bytes) -> Act:
    """Read a LexML document. Raises InputError if it is not well formed."""
    root = parse(data)
    reader = _Reader(root)
    bodies = [each for each in root.iterchildren("{*}*") if local_name(each) != "Metadado"]
    act = reader.document(bodies[0], "") if bodies else Act()
    for note in reader.notes.values():
        if note.get("class") == LETTERHEAD:
            act.letterhead += reader.blocks(note)
        elif note not in reader.cited and (words := _words(note)):
            act.notes.append(note_in(words) or Note(OTHER, words))
    for node in root.iterfind("{*}Metadado/{*}MetadadoProprietario/{*}Anexo"):
        name = f"anx{len(act.annexes) + 1}"
        part = reader.document(node, f"{name}_")
        act.annexes.append(Annex(name, part.epigrafe, part.preamble, part.provisions, part.closing))
    return act


def _words(node: Element | None) -> str:
    """Return an element's text, without that of the quotes inside it."""
    if node is None:
        return ""
    parts = [node.text or ""]
    for child in node:
        if isinstance(child.tag, str) and local_name(child) != "Alteracao":
            is_block = local_name(child) in ("p", "li", "NomePessoa", "Cargo")
            text = _words(child) if len(child) else child.text or ""
            parts.append(f" {text} " if is_block else text)
        parts.append(child.tail or "")
    return cleaned("".join(parts))


class _Reader:
    def __init__(self, root: Element) -> None:
        found = root.iterfind("{*}Metadado/{*}Notas/{*}Nota")
        self.notes = {each.get("id", f" {number}"): each for number, each in enumerate(found)}
        self.cited: set[Element] = set()

    def document(self, node: Element, prefix: str) -> Act:
        articles = node.find(".//{*}Articulacao")
        norm = None if articles is None else articles.getparent()
        if articles is None or norm is None:
            blocks = self.blocks(node)
            if prefix:
                return Act(
                    epigrafe=_words(node.find(".//{*}p[@class='epigrafe']")), preamble=blocks[1:]
                )
            pieces: list[Piece] = [block for block in blocks if not isinstance(block, Quote)]
            return split_lines(pieces)
        act = Act()
        for each in norm.iterfind("{*}ParteInicial/{*}*"):
            if local_name(each) == "Epigrafe":
                act.epigrafe = _words(each)
            elif local_name(each) == "Ementa":
                act.ementa = _words(each)
                act.notes += self.notes_in(each)
            else:
                act.preamble += self.blocks(each)
        _Provisions(self, act.provisions, prefix).read(articles, None)
        act.closing = self._closing(norm)
        for each in node.iterchildren("{*}Justificacao", "{*}AutorProjeto"):
            act.closing.blocks += self.blocks(each)
        return act

    def _closing(self, norm: Element) -> Closing:
        closing = Closing()
        for each in norm.iterfind("{*}ParteFinal/{*}*"):
            blocks = self.blocks(each)
            lines = [block for block in blocks if isinstance(block, str)]
            if local_name(each) == "LocalDataFecho":
                closing.dateline = "\n".join(lines)
                closing.place, closing.date = next(
                    filter(None, map(read_dateline, lines)), ("", "")
                )
            elif lines[:1] == [AFTERWORD]:
                closing.blocks += blocks[1:]
            else:
                closing.signatures += lines
        return closing

    def notes_in(self, node: Element) -> list[Note]:
        marks = node.iterchildren("{*}NotaReferenciada")
        cited = [self.notes[name] for mark in marks if (name := mark.get("nota", "")) in self.notes]
        self.cited.update(cited)
        return [note_in(words) or Note(OTHER, words) for words in map(_words, cited)]

    def blocks(self, parent: Element) -> list[Block]:
        """Return the paragraphs and tables in an element."""
        blocks: list[Block] = []
        self.add_blocks(parent, blocks)
        return blocks

    def add_blocks(self, node: Element, blocks: list[Block]) -> None:
        name = local_name(node)
        if name == "table":
            rows = [
                [
                    Cell(_words(c), span(c.get("colspan")), span(c.get("rowspan")))
                    for c in row.iterchildren("{*}*")
                ]
                for row in children(node, "tr")
            ]
            blocks.append(Table(rows))
        elif node.get("class") == ROW:
            if not (blocks and isinstance(table := blocks[-1], Table)):
                blocks.append(table := Table([]))
            table.rows.append([Cell(_words(cell)) for cell in node.iterchildren("{*}*")])
        elif name in ("p", "li") or (node.text or "").strip():
            if (words := _words(node)) or node.get("class") == "epigrafe":
                blocks.append(words)
        else:
            for child in node.iterchildren("{*}*"):
                self.add_blocks(child, blocks)


class _Provisions:
    """Reads the provisions of an act, an annex or a quote into a flat list."""

    def __init__(self, reader: _Reader, flat: list[Provision], prefix: str = "") -> None:
        self._reader, self._flat, self._prefix = reader, flat, prefix
        self._uses: dict[str, int] = {}

    def read(self, holder: Element, parent: Provision | None) -> None:
        for node in holder.iterchildren("{*}*"):
            name = local_name(node)
            is_frame = (
                name == "Artigo"
                and not _words(node.find("{*}Rotulo"))
                and not children(node, "Caput")
            )
            if name == "AgrupamentoHierarquico" or is_frame:
                if words := " ".join(
                    filter(None, (_words(node.find(f"{{*}}{n}")) for n in _NAMES))
                ):
                    self._add_loose(words)
                self.read(node, parent)
            elif name in _SORTS or name == GENERIC:
                sort = _SORTS.get(node.get("nome", "") if name == GENERIC else name, UNLABELLED)
                self.read(node, self._add(node, sort, parent))
            elif local_name(holder) == "Alteracao" and (words := _words(node)):
                self._flat.append(
                    Provision(self._id(node, UNLABELLED, "", None), UNLABELLED, text=words)
                )

    def _add_loose(self, words: str) -> None:
        """Keep the name of a group that is none of the usual headings."""
        heading = Provision(self._unique(f"{self._prefix}prt0"), HEADINGS[0], text=words)
        self._flat.append(heading)

    def _add(self, node: Element, sort: str, parent: Provision | None) -> Provision:
        label, name, title = (_words(node.find(f"{{*}}{each}")) for each in _NAMES)
        provision = Provision(
            self._id(node, sort, label, parent),
            sort,
            parent.id if parent else "",
            label,
            title=title,
        )
        self._flat.append(provision)
        paragraphs = [name] if name else []
        for child in node.iterchildren("{*}p", "{*}Alteracao", "{*}NomeAgrupador"):
            provision.notes += self._reader.notes_in(child)
            quotes = [child] if local_name(child) == "Alteracao" else children(child, "Alteracao")
            if local_name(child) == "p":
                if provision.blocks or child.get("class") in (ROW, FURTHER):
                    self._reader.add_blocks(child, provision.blocks)
                elif words := _words(child):
                    paragraphs.append(words)
            for each in quotes:
                self._uses[f"{provision.id}_alt"] = count = (
                    self._uses.get(f"{provision.id}_alt", 0) + 1
                )
                provision.blocks.append(quote := Quote(f"{provision.id}_alt{count}", []))
                _Provisions(self._reader, quote.provisions).read(each, None)
        provision.text = "\n".join(paragraphs)
        state = node.get("situacao") or stands_for(provision.text)
        provision.vetoed, provision.repealed = state == "vetado", state == "revogado"
        provision.omitted = node.get("textoOmitido") == "s" and sort != OMISSIS
        provision.mark = node.get("notaAlteracao", "")
        return provision

    def _id(self, node: Element, sort: str, label: str, parent: Provision | None) -> str:
        """Make an id from the parent's and the element's own number, which its label may give."""
        is_first_level = parent is None or sort == ARTICLE
        start = (self._prefix if parent is None or is_first_level else f"{parent.id}_") + sort
        if sort in (OMISSIS, UNLABELLED):
            self._uses[start] = self._uses.get(start, 0) + 1
            return self._unique(f"{start}{self._uses[start]}")
        if sort in (CAPUT, PENALTY):
            return self._unique(start)
        for written in (node.get(f"{{{XLINK}}}href", ""), node.get("id", "")):
            if (found := _LAST_LEVEL.search(written[-50:])) and found[1] == sort:
                return self._unique(start + found[2])
        read = read_label(label)
        return self._unique(start + (read.number if read else "0"))

    def _unique(self, name: str) -> str:
        while name in self._uses:
            self._uses[name] += 1
            name = f"{name.removesuffix('u')}-0-{self._uses[name]}"
        self._uses[name] = 1
        return name
