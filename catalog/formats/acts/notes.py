"""Tells a publisher's notes, such as `(Redação dada pela Lei nº 5)`, from the act's own words."""

import re

from catalog.formats.acts.model import (
    EFFECT,
    INSERTED,
    OTHER,
    RENUMBERED,
    REPEALED,
    REWORDED,
    SEE,
    Note,
)

_UNIT = (
    r"(?:[\"“]?caput|artigo|art\.|par[áa]grafo|§|inciso|al[íi]nea|item|itens|cap[íi]tulo"
    r"|(?:sub)?se[çc][ãa]o|t[íi]tulo|ementa|anexo|pena|dispositivo|denomina[çc][ãa]o|primitivo"
    r"|antigo)[^()]{0,60}?"
)
_BY = r"[oa]s?\b[^()]{0,70}?\b(?:pel[oa]s?|por|conforme|através|n[oa] (?=lei|dou|decreto))"
_KINDS = {
    REWORDED: r"(?:com )?(?:a )?(?:nova )?reda[çc][ãa]o "
    r"(?:dada|alterada|determinada|atual|pel|d[ao] )"
    rf"|(?:com )?nova reda[çc][ãa]o|(?:alterad|modificad){_BY}|nr dada"
    r"|altera[çc][ãa]o feita pel",
    INSERTED: rf"(?:reda[çc][ãa]o )?(?:inclu[íi]d|acrescid|acrescentad|inserid|adicionad){_BY}"
    r"|inclus[ãa]o feita pel",
    REPEALED: rf"(?:revogad|suprimid){_BY}|revoga[çc][ãa]o feita pel",
    RENUMBERED: rf"(?:renumerad|transformad){_BY}|renumerad[oa]",
    SEE: r"vide\b|ver (?:tamb[ée]m|lei|decreto|art|adi|resolu|emenda)",
    EFFECT: r"vig[êe]ncia(?=$| encerrada| suspensa)|produ[çc][ãa]o de efeitos?"
    r"|(?:sem|perda de) efic[áa]cia",
    OTHER: r"regulament(?:o|a[çc][ãa]o)$|mensagem de veto|texto (?:compilado|para impress[ãa]o)"
    r"|promulga[çc][ãa]o(?:$| d[ae]s? partes?| partes?)|partes? (?:mantid|vetad|promulgad)"
    r"|convers[ãa]o d[ae] m|exposi[çc][ãa]o de motivos$|rejeitada$|execu[çc][ãa]o suspensa"
    rf"|(?:regulamentad|convertid|restabelecid|revigorad|retificad|republicad|prorrogad){_BY}"
    r"|(?:express[ãa]o )?declarad[oa] inconstitucional|vetad[oa] pel[oa] .{0,60}mantid",
}
_NOTE = re.compile(
    f"(?:{_UNIT})??(?:" + "|".join(f"(?P<{k}>{form})" for k, form in _KINDS.items()) + ")",
    re.IGNORECASE,
)
# A quick test, since most brackets hold a number in words or an acronym.
_HINT = re.compile(
    r"(?i)reda[çc]|[aií]d[oa]|feita|vide|ver |vig[êe]|ef[ei]|regul|veto|texto|promul"
    r"|conv|expos|exec"
)
_BRACKETED = re.compile(r"\(((?:[^()]|\([^()]{0,100}\)){4,500})\)|\[([^\[\]]{4,500})\]")
_BARE = r"(?:Vig[êe]ncia(?: encerrada)?|Regulamento|Produção de efeitos?|Mensagem de veto)"
BARE_NOTES = re.compile(rf"{_BARE}(?: {_BARE}){{0,3}}")
_BARE_ENDS = ("ncia", "encerrada", "Regulamento", "efeito", "efeitos", "veto")
_BARE_AT_END = re.compile(rf"(?:(?<=[.;:)”\"] )|(?<=; e )|(?<=; ou )){BARE_NOTES.pattern}$")
_WHOLE_LINE = re.compile(
    r"(?:[-*•] ?|Nota: )(?=\D)"
    r"|(?=Reda[çc]|Nova reda|Revogad|Inclu[íi]d|Vide |\w{5,7}ão feita )"
)
_NAMES_AN_ACT = re.compile(r"(?i)(?:lei|decreto|emenda|resolu|portaria|medida|adi)[^\d]{0,40}\d")
_ONLY_SAYS = re.compile(
    r"(?i)[-–( ]*(?:(?P<vetoed>vetad|v e t a d )|revogad|suprimid)[oa]s?"
    r"(?:[ ).;,]*(?:e|ou)?$| (?:pel[oa]|n[oa]) [^;:]{0,150}$)"
)
_UNDONE = re.compile(r"(?i)vig[êe]ncia encerrada|rejeitad|efic[áa]cia|restabelecid|revigorad")


def note_in(words: str) -> Note | None:
    """Return the note that these words make, if they make one."""
    found = _NOTE.match(words) if _HINT.search(words) else None
    return Note(found.lastgroup or OTHER, words) if found else None


def take_notes(text: str) -> tuple[str, list[Note]]:
    """Return a line without its notes, and the notes."""
    start = _WHOLE_LINE.match(text)
    if start and len(text) < 400 and text[-1] not in ";:" and _NAMES_AN_ACT.search(text):
        words = text[start.end() :]
        if note := note_in(words):
            return "", [note]
    notes: list[Note] = []
    bare = _BARE_AT_END.search(text, max(len(text) - 90, 0)) if text.endswith(_BARE_ENDS) else None
    if bare:
        text = text[: bare.start()].rstrip()
    if "(" in text or "[" in text:
        text = _without_bracketed(text, notes)
    if bare:
        notes += filter(None, map(note_in, re.findall(_BARE, bare[0])))
    return text, notes


def _without_bracketed(text: str, notes: list[Note]) -> str:
    kept, position = [], 0
    for found in _BRACKETED.finditer(text):
        words = (found[1] or found[2]).strip()
        before = text[max(found.start() - 6, 0) : found.start()].rstrip()
        # In the middle of a sentence, `(alterada pela Lei nº 5)` is the legislator's own remark.
        is_apart = before.endswith((".", ";", ":", ")", "; e", "; ou")) or not before
        is_apart = is_apart or found.end() == len(text) or (words.istitle() or words[:2].istitle())
        if is_apart and (note := note_in(words)):
            notes.append(note)
            kept.append(text[position : found.start()].rstrip())
            position = found.end()
            if is_apart and text[position : position + 1] == "." and not before[-1:].isalnum():
                position += 1
    if not notes:
        return text
    last = text[position:]
    if BARE_NOTES.fullmatch(last.strip()):
        notes += filter(None, map(note_in, re.findall(_BARE, last)))
        last = ""
    kept.append(last)
    return " ".join("".join(f" {k}" if k[:1].isalnum() else k for k in kept).split())


def says_repealed(notes: list[Note]) -> bool:
    """Tell whether notes record a repeal that no later note undoes."""
    for note in reversed(notes):
        if note.kind == REPEALED:
            return True
        if note.kind in (REWORDED, INSERTED) or _UNDONE.match(note.text):
            return False
    return False


def says_changed(notes: list[Note]) -> bool:
    return any(note.kind in (REWORDED, INSERTED, REPEALED, RENUMBERED) for note in notes)


def stands_for(text: str) -> str:
    """Return `vetado` or `revogado` if a provision's text says only that, or else nothing."""
    found = _ONLY_SAYS.match(text)
    return ("vetado" if found["vetoed"] else "revogado") if found else ""
