"""Writes an act as LexML XML that is valid against `lexml-br-rigido.xsd`.

What that schema has no place for is kept in its generic elements. Where it forbids an id, the
element gets a stand-in, and its `xlink:href` holds the true one.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from urllib.parse import quote as percent_encode

from catalog.formats.acts.model import (
    ARTICLE,
    CAPUT,
    HEADINGS,
    OMISSIS,
    PENALTY,
    UNLABELLED,
    Act,
    Annex,
    Block,
    Closing,
    Note,
    Provision,
    Quote,
    Table,
    block_lines,
)
from catalog.formats.xml import DECLARATION, attributes, element, escape, is_uri

NAMESPACE = "http://www.lexml.gov.br/1.0"
XLINK = "http://www.w3.org/1999/xlink"
ELEMENTS = {
    "prt": "Parte", "liv": "Livro", "tit": "Titulo", "stt": "Subtitulo", "cap": "Capitulo",
    "sec": "Secao", "sub": "Subsecao", "art": "Artigo", "cpt": "Caput", "par": "Paragrafo",
    "inc": "Inciso", "ali": "Alinea", "ite": "Item", "pena": "Pena", "omi": "Omissis",
}  # fmt: skip
GENERIC = "DispositivoGenerico"
# The `class` of what the schema has no element for.
LETTERHEAD, AFTERWORD, ROW, FURTHER = "cabecalho", "posfacio", "linha", "continuacao"

# The children that the schema allows to each sort, as patterns for a row of sorts.
_OWN_CHILDREN = {
    "": "((prt|liv|tit|stt|cap|sec|art) )*",
    "prt": "(art )*(liv )*", "liv": "(art )*(tit )*", "tit": "(art )*(cap )*(stt )*",
    "stt": "(art )*(cap )*", "cap": "(art )*(sec )*", "sec": "(art )*(sub )*", "sub": "(art )*",
    "art": "cpt (par )*", "cpt": "(inc )*(pena )?", "par": "(inc )*(pena )?",
    "inc": "(ali )*(pena )?", "ali": "(ite )*(pena )?", "ite": "(pena )?",
}  # fmt: skip
_QUOTED_CHILDREN = {
    **{
        heading: f"((art|omi) )*({below} (omi )?)*"
        for heading, below in [
            ("prt", "liv"), ("liv", "tit"), ("tit", "cap"), ("stt", "cap"), ("cap", "sec"),
            ("sec", "sub"),
        ]
    },
    "sub": "((art|omi) )*", "art": "cpt ((par|omi) )*", "cpt": "((inc|ali|omi) )*(pena )?",
    "par": "((inc|ali|omi) )*(pena )?", "inc": "((ali|ite|omi) )*(pena )?",
    "ali": "((ite|omi) )*(pena )?", "ite": "(pena )?",
}  # fmt: skip
_N = r"[0-9]+(-[0-9]{1,3}){0,3}"
_ARTICLE, _PART = rf"art({_N}|1u)", rf"_(cpt|par({_N}|1u))"
_LIST = rf"(_inc{_N}(_ali{_N}(_ite{_N})?)?)?"
_QUOTE = rf"{_ARTICLE}{_PART}(_inc{_N})?_alt[0-9]+"
_PROVISION_ID = re.compile(
    rf"{_ARTICLE}({_PART}{_LIST})?|{_QUOTE}_{_ARTICLE}({_PART}(_inc{_N})?(_ali{_N})?(_ite{_N})?)?"
)
_OMISSIS_ID = re.compile(rf"{_QUOTE}(_{_ARTICLE}({_PART})?{_LIST})?_omi[0-9]+")
_ANY_ID = re.compile(r"[a-z][a-z0-9_-]*")


def write_act(act: Act, urn: str) -> str:
    """Return the act's present wording as a LexML document, with its notes and annexes."""
    writer = _Writer()
    urn = urn if is_uri(urn) else percent_encode(urn, safe="", errors="replace")
    body = writer.body(act, urn)
    annexes = "".join(writer.annex(annex, urn) for annex in act.annexes)
    notes = _tag("Notas", "".join(writer.notes)) if writer.notes else ""
    metadata = _tag("Metadado", _tag("Identificacao", "", {"URN": urn}) + notes + annexes)
    return DECLARATION + _tag("LexML", metadata + body, {"xmlns": NAMESPACE, "xmlns:xlink": XLINK})


def _tag(name: str, markup: str, attrs: dict[str, object] | None = None) -> str:
    is_inline = name in ("Alteracao", "EmLinha", "NotaReferenciada", "td")
    return f"<{name}{attributes(attrs or {})}>{markup}</{name}>" + ("" if is_inline else "\n")


def _paragraphs(lines: list[str]) -> str:
    return "".join(element("p", line) for line in lines)


class _Family:
    """The provisions of an act or a quote, by parent. One that has none is at the top."""

    def __init__(self, provisions: list[Provision], quote: str = "") -> None:
        self.prefix = f"{quote}_" if quote else ""
        self.rules = _QUOTED_CHILDREN if quote else _OWN_CHILDREN
        self.top: list[Provision] = []
        self._children: defaultdict[int, list[Provision]] = defaultdict(list)
        seen: dict[str, Provision] = {}
        for each in provisions:
            parent = seen.get(each.parent)
            (self._children[id(parent)] if parent else self.top).append(each)
            seen[each.id] = each
        # The provisions at which quotation marks open and close.
        self.opening = {id(each) for each in self.top[:1]}
        self.closing = {id(each) for each in provisions if each.mark or each is provisions[-1]}
        for above, each in pairwise(provisions):
            if above.mark:
                self.opening.add(id(each))

    def children(self, parent: Provision) -> list[Provision]:
        return self._children[id(parent)]

    def fits(self, sort: str, children: list[Provision]) -> bool:
        sorts = "".join(f"{child.sort} " for child in children)
        return bool(re.fullmatch(self.rules.get(sort, ""), sorts))

    def nests(self, heading: Provision) -> bool:
        """Tell whether a heading, and each heading under it, may hold its children."""
        children = self.children(heading)
        below = (self.nests(child) for child in children if child.sort in HEADINGS)
        return self.fits(heading.sort, children) and all(below)


class _Writer:
    def __init__(self) -> None:
        self.notes: list[str] = []
        self._ids: set[str] = set()

    def body(self, act: Act, urn: str) -> str:
        self._aside(LETTERHEAD, act.letterhead)
        marks = self._marks(act.notes)
        if not act.provisions:
            named = [("epigrafe", act.epigrafe), ("ementa", act.ementa)]
            head = "".join(element("p", text, {"class": name}) for name, text in named if text)
            return self._generic(head, act.preamble, act.closing)
        head = element("Epigrafe", act.epigrafe, {"id": self._id("epigrafe")})
        head += _tag("Ementa", escape(act.ementa) + marks, {"id": self._id("ementa")})
        parts = self._parts(head, act.preamble, act.provisions, act.closing)
        references = "".join(
            _tag("ReferenciaAnexo", "", {"AlvoURN": _annex_urn(urn, number)})
            for number in range(1, len(act.annexes) + 1)
        )
        return _tag("Norma", parts + (references and _tag("Anexos", references)))

    def annex(self, annex: Annex, urn: str) -> str:
        """Write an annex among the metadata: to LexML it is a document apart."""
        if annex.provisions:
            head = element("Epigrafe", annex.label, {"id": self._id(f"{annex.id}_epigrafe")})
            parts = self._parts(head, annex.blocks, annex.provisions, annex.closing)
            document = _tag("DocumentoArticulado", parts)
        else:
            head = element("p", annex.label, {"class": "epigrafe"})
            document = self._generic(head, annex.blocks, annex.closing)
        return _tag("MetadadoProprietario", _tag("Anexo", document), {"fonte": urn})

    def _id(self, wanted: str, form: re.Pattern[str] = _ANY_ID, stand_in: str = "id{}") -> str:
        number = len(self._ids)
        while wanted in self._ids or not form.fullmatch(wanted):
            wanted = stand_in.format(number := number + 1)
        self._ids.add(wanted)
        return wanted

    def _marks(self, notes: list[Note]) -> str:
        """Put notes among the metadata, and return the marks that refer to them."""
        marks = ""
        for note in notes:
            name = self._id(f"nota{len(self.notes) + 1}")
            self.notes.append(_tag("Nota", element("p", note.text), {"id": name}))
            marks += _tag("NotaReferenciada", "", {"nota": name})
        return marks

    def _aside(self, name: str, blocks: list[Block]) -> None:
        if blocks:
            markup = self._inline_blocks(blocks)
            self.notes.append(_tag("Nota", markup, {"id": self._id(name), "class": name}))

    def _generic(self, head: str, blocks: list[Block], closing: Closing) -> str:
        ending = [*closing.dateline.splitlines(), *closing.signatures, *closing.blocks]
        markup = head + "".join(
            self._table(each) if isinstance(each, Table) else self._inline_blocks([each])
            for each in [*blocks, *ending]
        )
        return _tag("DocumentoGenerico", markup and _tag("PartePrincipal", markup))

    def _table(self, table: Table) -> str:
        rows = "".join(
            _tag(
                "tr",
                "".join(
                    element("td", c.text, {"colspan": c.columns, "rowspan": c.rows}) for c in row
                ),
            )
            for row in table.rows
            if row
        )
        return rows and _tag("table", rows, {"id": self._id("")})

    def _parts(
        self, head: str, preamble: list[Block], provisions: list[Provision], closing: Closing
    ) -> str:
        head += _tag("Preambulo", self._inline_blocks(preamble), {"id": self._id("preambulo")})
        family = _Family(provisions)
        markup = _tag("ParteInicial", head)
        markup += _tag("Articulacao", self._grouped(family, "", family.top))
        ending = ""
        if closing.dateline:
            ending = _tag("LocalDataFecho", _paragraphs(closing.dateline.split("\n")))
        if closing.signatures:
            ending += _tag("AssinaturaTexto", _paragraphs(closing.signatures))
        if afterword := self._inline_blocks(closing.blocks):
            name = element("NomeGrupo", AFTERWORD)
            ending += _tag("AssinaturaGrupo", name + _tag("AssinaturaTexto", afterword))
        return markup + (ending and _tag("ParteFinal", ending))

    def _grouped(self, family: _Family, sort: str, children: list[Provision]) -> str:
        """Write what a heading holds, in a generic group if it skips a level."""
        markup = "".join(self._division(family, child) for child in children)
        if family.fits(sort, children):
            return markup
        return _tag("AgrupamentoHierarquico", markup, {"id": self._id(""), "nome": "grupo"})

    def _division(self, family: _Family, provision: Provision) -> str:
        if provision.sort == ARTICLE:
            return self._provision(family, provision)
        if provision.sort not in HEADINGS:
            # Only an editor's correction puts a part outside every article.
            markup = element("Rotulo", "") + self._provision(family, provision, is_generic=True)
            return _tag("Artigo", markup, {"id": self._id("", _PROVISION_ID, "art0-0-0-0_par{}")})
        below = self._grouped(family, provision.sort, family.children(provision))
        return self._heading(family, provision, below)

    def _heading(self, family: _Family, heading: Provision, below: str) -> str:
        words = " ".join(filter(None, [heading.title, heading.text, *block_lines(heading.blocks)]))
        markup = element("Rotulo", heading.label)
        markup += _tag("NomeAgrupador", escape(words) + self._marks(heading.notes))
        attrs = {"id": self._id(family.prefix + heading.id), **_state(family, heading)}
        return _tag(ELEMENTS[heading.sort], markup + below, attrs)

    def _provision(self, family: _Family, provision: Provision, is_generic: bool = False) -> str:
        sort, wanted = provision.sort, family.prefix + provision.id
        attrs = _state(family, provision)
        if sort == OMISSIS and not is_generic:
            attrs.pop("situacao", None)
            return _tag(
                "Omissis", "", {"id": self._id(wanted, _OMISSIS_ID, "art0_cpt_alt0_omi{}"), **attrs}
            )
        is_penalty = sort == PENALTY and not is_generic
        name = self._id(wanted, _ANY_ID if is_penalty else _PROVISION_ID, "art0_cpt_inc{}")
        if name != provision.id and _ANY_ID.fullmatch(provision.id):
            attrs["xlink:href"] = provision.id
        if provision.omitted and not is_penalty:
            attrs["textoOmitido"] = "s"
        markup = (
            element("TituloDispositivo", provision.title)
            if provision.title and not is_penalty
            else ""
        )
        if provision.label or sort == ARTICLE:
            markup += element("Rotulo", provision.label)
        children = family.children(provision)
        fits = not is_generic and family.fits(sort, children)
        if sort != ARTICLE or is_generic:
            markup += self._words(provision, may_end_in_quote=not is_penalty)
        elif provision.text or provision.blocks:
            fits = False
            children = [
                Provision("", UNLABELLED, text=provision.text, blocks=provision.blocks),
                *children,
            ]
        markup += "".join(self._provision(family, child, not fits) for child in children)
        if is_generic:
            return _tag(GENERIC, markup, {"id": name, "nome": ELEMENTS.get(sort, "Texto"), **attrs})
        return _tag(ELEMENTS[sort], markup, {"id": name, **attrs})

    def _words(self, provision: Provision, may_end_in_quote: bool) -> str:
        *first, last = provision.text.split("\n")
        markup = _paragraphs(first)
        if ending := escape(last) + self._marks(provision.notes):
            markup += f"<p>{ending}</p>"
        blocks = provision.blocks
        if may_end_in_quote and blocks and isinstance(quote := blocks[-1], Quote):
            return markup + self._inline_blocks(blocks[:-1]) + self._quote(quote)
        return markup + self._inline_blocks(blocks)

    def _inline_blocks(self, blocks: list[Block]) -> str:
        """Write blocks where the schema allows only paragraphs."""
        return "".join(markup for block in blocks for markup in self._inline_block(block))

    def _inline_block(self, block: Block) -> Iterator[str]:
        if isinstance(block, str):
            yield element("p", block, {"class": FURTHER})
        elif isinstance(block, Quote):
            yield f"<p>{self._quote(block)}</p>"
        else:
            for row in block.rows:
                cells = (element("EmLinha", cell.text, {"nome": "celula"}) for cell in row)
                yield _tag("p", " | ".join(cells), {"class": ROW})

    def _quote(self, quote: Quote) -> str:
        family = _Family(quote.provisions, quote.id or "alt")
        markup = "".join(self._quoted(family, each) for each in family.top)
        return markup and _tag("Alteracao", markup, {"id": self._id(quote.id)})

    def _quoted(self, family: _Family, provision: Provision) -> str:
        children = family.children(provision)
        if provision.sort in HEADINGS:
            below = "".join(self._quoted(family, child) for child in children)
            if family.nests(provision):
                return self._heading(family, provision, below)
            return self._heading(family, provision, "") + below
        if provision.sort in ELEMENTS and provision.sort not in (CAPUT, PENALTY):
            return self._provision(family, provision)
        # The schema lets a quote start only at an article or one of its numbered parts.
        markup = element("Rotulo", "") + self._provision(family, provision, is_generic=True)
        return _tag("Artigo", markup, {"id": self._id("", _PROVISION_ID, "art0-0-0-0_par{}")})


def _state(family: _Family, provision: Provision) -> dict[str, object]:
    attrs: dict[str, object] = {}
    if provision.vetoed or provision.repealed:
        attrs["situacao"] = "vetado" if provision.vetoed else "revogado"
    if family.prefix:
        attrs["abreAspas"] = "s" if id(provision) in family.opening else None
        attrs["fechaAspas"] = "s" if id(provision) in family.closing else None
        attrs["notaAlteracao"] = provision.mark or None
    return attrs


def _annex_urn(urn: str, number: int) -> str:
    return f"{re.split('[@~!#?]', urn)[0]};anexo.{number}"
