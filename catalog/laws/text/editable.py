"""An act as the lines that an editor corrects, and back.

A provision is a line. Notes stand in brackets, a quote between “ and ”, former wordings between
~~ and ~~, and a table's cells between bars.
"""

import re
from collections.abc import Iterator, Sequence

from catalog.formats.acts import strikes
from catalog.formats.acts.model import (
    ARTICLE,
    CAPUT,
    OMISSIS,
    Act,
    Annex,
    Block,
    Closing,
    Note,
    Provision,
    Table,
    Wording,
    block_lines,
)
from catalog.formats.acts.splitting import split_lines

_STRUCK = re.compile("~~(.+?)~~")
_DOTS = "." * 20
Line = str | Table


def _with_notes(words: Sequence[str], notes: list[Note]) -> str:
    return " ".join(filter(None, [*words, *(f"({note.text})" for note in notes)]))


def _struck(former: list[Wording], label: str = "") -> Iterator[str]:
    for each in former:
        words = _with_notes([each.label or label, each.text.replace("\n", " ")], each.notes)
        yield f"~~{words}~~"


def _blocks(blocks: list[Block]) -> Iterator[Line]:
    for block in blocks:
        if isinstance(block, str | Table):
            yield block
            continue
        lines = [*_provisions(block.provisions)]
        if not isinstance(lines[0] if lines else None, str):
            lines.insert(0, "")
        if not isinstance(lines[-1], str):
            lines.append("")
        mark = next((f" ({each.mark})" for each in block.provisions[-1:] if each.mark), "")
        lines[0] = f"“{lines[0]}"
        lines[-1] = f"{str(lines[-1]).removesuffix(mark)}”{mark}"
        yield from lines


def _provisions(provisions: list[Provision]) -> Iterator[Line]:
    for at, each in enumerate(provisions):
        if each.title:
            yield each.title
        if each.sort == ARTICLE and [p.sort for p in provisions[at + 1 : at + 2]] == [CAPUT]:
            continue
        is_caput = each.sort == CAPUT and provisions[at - 1].id == each.parent
        label = provisions[at - 1].label if is_caput else each.label
        yield from _struck(each.former, label)
        text = _DOTS if each.omitted or each.sort == OMISSIS else each.text
        line = _with_notes([label, text, each.mark and f"({each.mark})"], each.notes)
        yield from line.split("\n")
        yield from _blocks(each.blocks)


def _closing(closing: Closing) -> Iterator[Line]:
    yield from [*closing.dateline.split("\n"), *closing.signatures]
    yield from _blocks(closing.blocks)


def _lines(act: Act) -> Iterator[Line]:
    yield from _blocks(act.letterhead)
    yield act.epigrafe
    yield from _struck(act.former_ementas)
    yield _with_notes([act.ementa], act.notes)
    yield from _struck(act.former)
    yield from _blocks(act.preamble)
    yield from _provisions(act.provisions)
    yield from _closing(act.closing)
    for annex in act.annexes:
        yield annex.label
        yield from _struck(annex.former)
        yield from _blocks(annex.blocks)
        yield from _provisions(annex.provisions)
        yield from _closing(annex.closing)


def _drawn(table: Table) -> str:
    rows = (" | ".join(cell.text.replace("|", "¦") for cell in row) for row in table.rows)
    return "\n".join(f"| {' '.join(row.split())} |" for row in rows)


def as_text(act: Act) -> str:
    return "\n".join(_drawn(x) if isinstance(x, Table) else x for x in _lines(act) if x)


def from_text(text: str, before: Act | None = None) -> Act:
    """Split an edited text. A provision that was not touched stays just as it was `before`."""
    act = _split(text, before)
    if before is None:
        return act
    # Lines cannot say all that a file can, so this may differ from `before`.
    unedited = {each.id: each for each in _split(as_text(before), before).all_provisions()}
    original = {each.id: each for each in before.all_provisions()}
    parts: list[Act | Annex] = [act, *act.annexes]
    for part in parts:
        part.provisions = [
            original[each.id]
            if each == unedited.get(each.id) and _stands_as(each, original.get(each.id))
            else each
            for each in part.provisions
        ]
    return act


def _stands_as(one: Provision, other: Provision | None) -> bool:
    return (
        other is not None
        and (one.parent, one.text) == (other.parent, other.text)
        and ([*block_lines(one.blocks)] == [*block_lines(other.blocks)])
    )


def _split(text: str, before: Act | None) -> Act:
    """Split lines. A table that was not touched keeps the merged cells that it had `before`."""
    tables = {_drawn(x): x for x in (_lines(before) if before else ()) if isinstance(x, Table)}
    starts: dict[str, list[list[str]]] = {}
    for rows in sorted((drawn.split("\n") for drawn in tables), key=len, reverse=True):
        starts.setdefault(rows[0], []).append(rows)
    lines = [line.strip() for line in text.replace("\r\n", "\n").split("\n")]
    pieces: list[Line] = []
    at = 0
    while at < len(lines):
        rows = next((r for r in starts.get(lines[at], ()) if lines[at : at + len(r)] == r), [])
        after = lines[at + len(rows) : at + len(rows) + 1]
        # Rows that were added at its end make it another table.
        if rows and not (after and after[0].startswith("|") and after[0] not in starts):
            pieces.append(tables["\n".join(rows)])
            at += len(rows)
        else:
            pieces.append(_STRUCK.sub(lambda found: strikes.marked(found[1]), lines[at]))
            at += 1
    return split_lines(pieces)
