"""Writes an act as HTML. A template is too slow for the provisions of a code."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape

from django.utils.translation import get_language, pgettext
from django.utils.translation import gettext as _

from catalog.formats.acts.model import (
    ARTICLE,
    CAPUT,
    HEADINGS,
    OMISSIS,
    Act,
    Annex,
    Block,
    Closing,
    Note,
    Provision,
    Quote,
    Table,
    Wording,
)

_DOTS = "……………"


def _plain(text: str, place: Provision | None = None, quote: Quote | None = None) -> str:
    return escape(text)


def _tag(name: str, html: str, style: str = "") -> str:
    attribute = f' class="{style}"' if style else ""
    return f"<{name}{attribute}>{html}</{name}>" if html else ""


@dataclass
class Writer:
    """Every word of the act is escaped here or by `paragraph`. The mappings hold HTML, by id."""

    # With a provision's id between them, these are that provision's address.
    address: str = "#"
    query: str = ""
    paragraph: Callable[[str, Provision | None, Quote | None], str] = _plain
    # The ids to highlight. The page opens at the first.
    highlighted: Sequence[str] = ()
    changed_by: Mapping[str, str] = field(default_factory=dict)
    cited_by: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # The act is in Portuguese, and what is said about it in the reader's language.
        self._language = f' lang="{get_language()}"'
        self._words = {
            "former": _("Former wording"),
            "notes": _("Notes"),
            "cited": _("Cited by"),
            "repealed": pgettext("a provision", "Repealed"),
            "table": _("Table"),
        }

    def act(self, act: Act) -> Iterator[str]:
        yield _tag("div", self._blocks(act.letterhead), "letterhead")
        yield _tag("p", escape(act.epigrafe), "epigrafe")
        yield _tag("p", self.paragraph(act.ementa, None, None), "ementa")
        yield self._changes(["ementa"])
        yield self._about(act.notes, act.former_ementas + act.former)
        yield self._blocks(act.preamble)
        yield from self._provisions(act.provisions)
        yield self._closing(act.closing)
        for annex in act.annexes:
            yield from self._annex(annex)

    def _annex(self, annex: Annex) -> Iterator[str]:
        yield f'<section class="annex" id="{escape(annex.id)}">'
        yield _tag("h3", escape(annex.label)) + self._about([], annex.former)
        yield self._blocks(annex.blocks)
        yield from self._provisions(annex.provisions)
        yield f"{self._closing(annex.closing)}</section>"

    def _closing(self, closing: Closing) -> str:
        dateline = "".join(_tag("p", escape(line)) for line in closing.dateline.split("\n"))
        signatures = _tag("p", "<br>".join(map(escape, closing.signatures)), "signatures")
        return _tag("div", dateline + signatures + self._blocks(closing.blocks), "closing")

    def _provisions(self, provisions: list[Provision], quote: Quote | None = None) -> Iterator[str]:
        """Write provisions, each inside the one above it. Headings hold nothing."""
        opened: list[str] = []
        levels: dict[str, int] = {}
        for at, each in enumerate(provisions):
            while opened and opened[-1] != each.parent:
                opened.pop()
                yield "</div>"
            name = f"{quote.id}_{each.id}" if quote else each.id
            yield self._opening(each, name)
            if each.sort in HEADINGS:
                levels[each.id] = min(levels.get(each.parent, 2) + 1, 6)
                yield self._heading(each, name, "p" if quote else f"h{levels[each.id]}")
                yield f"{self._after(each, [name], quote)}</div>"
                continue
            opened.append(each.id)
            yield _tag("p", escape(each.title), "title")
            above, below = provisions[at - 1], provisions[at + 1 : at + 2]
            if each.sort == CAPUT and above.id == each.parent:
                yield self._line(each, above, quote)
            elif not (each.sort == ARTICLE and below and below[0].sort == CAPUT):
                yield self._line(each, each, quote)
        yield "</div>" * len(opened)

    def _opening(self, provision: Provision, name: str) -> str:
        styles = escape(provision.sort) + " repealed" * provision.repealed
        focus = ""
        if name in self.highlighted:
            styles += " asked"
            focus = ' tabindex="-1" autofocus' * (name == self.highlighted[0])
        return f'<div id="{escape(name)}" class="{styles}"{focus}>'

    def _label(self, label: str, name: str) -> str:
        address = f"{self.address}{escape(name)}{self.query}"
        return label and f'<a class="label" href="{address}">{escape(label)}</a> '

    def _heading(self, heading: Provision, name: str, tag: str) -> str:
        words = self._label(heading.label, name) + _tag("span", escape(heading.text))
        return _tag(tag, words, "heading")

    def _line(self, provision: Provision, labelled: Provision, quote: Quote | None) -> str:
        """Write a provision's words. A caput goes under its article's label, with its notes."""
        prefix = f"{quote.id}_" if quote else ""
        text = _DOTS if provision.omitted or provision.sort == OMISSIS else provision.text
        lines = [self.paragraph(line, provision, quote) for line in text.split("\n")]
        lines[0] = self._label(labelled.label, prefix + labelled.id) + lines[0]
        if provision.repealed and "revogad" not in text.lower():
            lines[-1] += _tag("span", self._words["repealed"], "badge")
        if provision.mark:
            lines[-1] += f" ({escape(provision.mark)})"
        html = "".join(_tag("p", line) for line in lines)
        if labelled is provision:
            return html + self._after(provision, [prefix + provision.id], quote)
        both = Provision(
            provision.id,
            provision.sort,
            provision.parent,
            blocks=labelled.blocks + provision.blocks,
            notes=labelled.notes + [n for n in provision.notes if n not in labelled.notes],
            former=labelled.former + provision.former,
        )
        return html + self._after(both, [prefix + labelled.id, prefix + provision.id], quote)

    def _after(self, provision: Provision, names: list[str], quote: Quote | None) -> str:
        citing = dict.fromkeys(each for name in names for each in self.cited_by.get(name, ()))
        about = self._about(provision.notes, provision.former, list(citing))
        blocks = self._blocks(provision.blocks, provision, quote)
        return self._changes(names) + about + blocks

    def _changes(self, names: list[str]) -> str:
        html = " ".join(dict.fromkeys(filter(None, map(self.changed_by.get, names))))
        return html and f'<p class="changed"{self._language}>{html}</p>'

    def _about(self, notes: list[Note], former: list[Wording], citing: Sequence[str] = ()) -> str:
        """Fold away a provision's notes, its former wordings and what cites it."""
        if not (notes or former or citing):
            return ""
        parts = {
            "notes": [self.paragraph(note.text, None, None) for note in notes],
            "former": [_former(each) for each in reversed(former)],
            "cited": citing,
        }
        shown = {self._words[name]: items for name, items in parts.items() if items}
        summary = " · ".join(f"{name} ({len(items)})" for name, items in shown.items())
        lists = (
            f"<dt{self._language}>{name}</dt>" + "".join(f"<dd>{item}</dd>" for item in items)
            for name, items in shown.items()
        )
        opening = f"<details><summary{self._language}>{summary}</summary>"
        return f"{opening}<dl>{''.join(lists)}</dl></details>"

    def _blocks(
        self, blocks: list[Block], place: Provision | None = None, quote: Quote | None = None
    ) -> str:
        html = []
        for block in blocks:
            if isinstance(block, str):
                html.append(_tag("p", self.paragraph(block, place, quote)))
            elif isinstance(block, Table):
                html.append(self._table(block))
            else:
                html.append(_tag("blockquote", "".join(self._provisions(block.provisions, block))))
        return "".join(html)

    def _table(self, table: Table) -> str:
        rows = (
            "".join(
                "<td"
                + f' colspan="{cell.columns}"' * (cell.columns > 1)
                + f' rowspan="{cell.rows}"' * (cell.rows > 1)
                + f">{escape(cell.text)}</td>"
                for cell in row
            )
            for row in table.rows
        )
        # A keyboard must be able to scroll a wide table.
        frame = f'<div class="table" role="group" tabindex="0" aria-label="{self._words["table"]}">'
        return f"{frame}<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table></div>"


def _former(wording: Wording) -> str:
    notes = "".join(f" ({escape(note.text)})" for note in wording.notes)
    return _tag("del", escape(f"{wording.label} {wording.text}".strip())) + notes
