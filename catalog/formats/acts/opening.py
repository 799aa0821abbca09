"""Finds the epígrafe, ementa and preamble in the lines above an act's first provision."""

import re

from catalog.formats.acts.landmarks import EMENTA, ENACTS, EPIGRAFE, PREAMBLE, date_in
from catalog.formats.acts.lines import Line
from catalog.formats.acts.model import OTHER, REWORDED, Act, Block, Note, Wording
from catalog.formats.acts.notes import note_in

_LONGEST_EPIGRAFE = 200
# How far from the top an epígrafe, and from it an ementa, is looked for.
_REACH = 300
_EMENTA_AFTER = re.compile(r"(?<=[\d.])[ .:–-]{1,4}(?=[\"“]?[A-ZÀ-Ú])")
_EMENTA_WORD = re.compile(r"(?i)(?:ementa|s[úu]mula|assunto) ?(?:[-–:] ?|$)")
_REST_OF_EPIGRAFE = re.compile(r"(?i)(?:de |em )?\d\d?[º°]? de \w+ de [\d.]{4,6}")
_ASIDE = re.compile(
    r"(?i)\(?(?:autor(?:ia|a|es)?\b|de autoria|projeto de |(?:re)?publica|origem|processo"
    r"|promulgad|sancionad|revogad|regulamentad"
    r"|iniciativa|atualizad|texto |norma |data\b|situa[çc][ãa]o|aut[óo]grafo"
    r"|d[oa] (?:sr|senador|deputad)|ver )"
)


def read_opening(lines: list[Line]) -> Act:
    """Return an act that has only what these lines give."""
    act = Act()
    at = _epigrafe_at(lines)
    if at is not None:
        act.letterhead = plain_blocks(lines[:at], act.former)
        lines = _take_epigrafe(act, lines[at:])
    end = next((n for n, line in enumerate(lines[:_REACH]) if _is_preamble(line.text)), _REACH)
    above, below = lines[:end], lines[end:]
    start = _ementa_at(above, has_epigrafe=at is not None)
    if start is not None:
        if at is None:
            act.letterhead = plain_blocks(above[:start], act.former)
        else:
            _take_asides(act, above[:start])
        above = _take_ementa(act, above[start:], is_bounded=bool(below))
    for line in above + below:
        if (
            not line.table
            and len(line.text) < 150
            and line.text[:2] not in ("O ", "A ")
            and (note := note_in(line.text))
        ):
            line.text, line.notes = "", [note, *line.notes]
        act.notes += line.notes
        line.whole = line.text
    act.preamble += plain_blocks(above + below, act.former)
    return act


def plain_blocks(lines: list[Line], former: list[Wording]) -> list[Block]:
    """Return lines as they are, and add what is struck out of them to `former`."""
    former += [Wording(x.cut or x.whole) for x in lines if x.cut or (x.is_struck and x.whole)]
    return [line.block for line in lines if line.block and not line.is_struck]


def _is_preamble(text: str) -> bool:
    return bool(PREAMBLE.match(text) or (not EMENTA.match(text) and ENACTS.search(text[:600])))


def _epigrafe_at(lines: list[Line]) -> int | None:
    """Choose among the lines that name an act: a site repeats the name, and cites others."""
    scores = {}
    for at, line in enumerate(lines[:_REACH]):
        text = line.text
        if found := EPIGRAFE.match(text):
            name = _split_epigrafe(text)[0]
            if len(name) <= _LONGEST_EPIGRAFE:
                is_bill = text[:3].lower() in ("pro", "aut")
                is_numbered = found[0][-1].isdigit()
                scores[at] = (is_numbered, not is_bill, text[:3].isupper(), bool(date_in(name)))
        elif scores and (_is_preamble(text) or (EMENTA.match(text) and max(scores.values())[2])):
            break
    return max(scores, key=scores.__getitem__, default=None)


def _split_epigrafe(text: str) -> tuple[str, str]:
    """Part an epígrafe from an ementa on the same line."""
    for found in _EMENTA_AFTER.finditer(text, 0, _LONGEST_EPIGRAFE):
        if EMENTA.match(text, found.end()):
            return text[: found.start()], text[found.end() :]
    return text, ""


def _take_epigrafe(act: Act, lines: list[Line]) -> list[Line]:
    first, *rest = lines
    act.epigrafe, ementa = _split_epigrafe(first.text)
    act.notes += first.notes
    act.former += [Wording(first.cut)] if first.cut else []
    if ementa:
        return [Line(ementa, ementa, is_struck=first.is_struck), *rest]
    if rest and not rest[0].cut and _REST_OF_EPIGRAFE.fullmatch(rest[0].text):
        act.epigrafe += f" {rest[0].text}"
        act.notes += rest.pop(0).notes
    return rest


def _ementa_at(lines: list[Line], has_epigrafe: bool) -> int | None:
    likely = (n for n, line in enumerate(lines[:30]) if EMENTA.match(line.text))
    possible = (n for n, line in enumerate(lines[:30]) if has_epigrafe and _could_be_ementa(line))
    first, sure = next(possible, None), next(likely, None)
    # A long line is an ementa with a verb that is not listed, and no link of a site.
    return first if sure is None or (first is not None and len(lines[first].text) > 80) else sure


def _could_be_ementa(line: Line) -> bool:
    text = line.text
    is_name = EPIGRAFE.match(text) and len(text) < 60
    return any(map(str.isalpha, text)) and not (_ASIDE.match(text) or note_in(text) or is_name)


def _take_asides(act: Act, lines: list[Line]) -> None:
    for line in lines:
        if line.table or line.is_struck or line.cut:
            act.preamble += plain_blocks([line], act.former)
            continue
        if line.text:
            act.notes.append(note_in(line.text) or Note(OTHER, line.text))
        act.notes += line.notes


def _take_ementa(act: Act, lines: list[Line], is_bounded: bool) -> list[Line]:
    """Read the ementa and its former wordings. Returns the lines that are left."""
    wordings: list[Wording] = []
    standing, taken = None, 0
    for line, below in zip(lines[:20], [*lines[1:21], None], strict=False):
        notes = line.notes + (below.notes if below and not below.text else [])
        is_reworded = any(note.kind == REWORDED for note in notes)
        found = _EMENTA_WORD.match(line.text)
        text = line.text[found.end() :] if found else line.text
        if line.table or (wordings and line.text and not _could_be_ementa(line)):
            break
        if not text:
            act.former += [Wording(line.cut)] if line.cut else []
            (wordings[-1].notes if wordings else act.notes).extend(line.notes)
        elif standing is None or line.is_struck or is_reworded:
            wordings += [Wording(line.cut)] if line.cut else []
            wordings.append(Wording(text, notes=[*line.notes]))
            standing = standing if line.is_struck else wordings[-1]
        elif is_bounded and standing.text[-1] not in '."”' and not line.cut:
            standing.text += f" {text}"
            standing.notes += line.notes
        else:
            break
        taken += 1
    # A repealed act may be struck out from top to bottom.
    if standing := standing or (wordings[-1] if wordings else None):
        act.ementa = standing.text
        act.notes += standing.notes
        act.former_ementas = [each for each in wordings if each is not standing]
    return lines[taken:]
