"""Keywords written as one text."""

import re

from catalog.theses.formats.lists import printed_list

_HEADING = re.compile(r"(?:palavras?.chaves?|key.?words) ?: *", re.IGNORECASE)
# As reference managers join keywords; `2,4-D` is one word.
_TIGHT_COMMA = re.compile(r"(?<=\D),(?=\S)|,(?=[^\s\d])")
# ABNT has each keyword end in a full stop, and CAPES's oldest lists pad them with spaces.
_UNMARKED = re.compile(r"(?<=\w{3}[^\W\dA-Z])\. (?=[A-ZÀ-Ú])| {3,}")


def split_keywords(text: str) -> list[str]:
    """Divide at commas, unless something stronger divides them. Each loses its full stop."""
    parts = printed_list(text)
    if parts is None:
        heading = _HEADING.match(text)
        parts = _divided(text[heading.end() if heading else 0 :].strip())
    keywords = (re.sub(r"(?<!\.\w)\.$", "", part.strip().strip(";")) for part in parts)
    return list(filter(None, keywords))


def _divided(text: str) -> list[str]:
    if re.fullmatch(r"\[[^\[\]]*\]|\{[^{}]*\}", text):
        text = text[1:-1]
    mark = next((mark for mark in ("|", ";", "\n", ",") if mark in text), None)
    if mark == ";" and not text.endswith(";"):
        # Zotero joins with bare commas, and writes `;` for a comma inside a keyword.
        tight = _TIGHT_COMMA.split(text)
        if len(tight) > text.count(";") and not re.search(r";\S", text):
            return tight
    if mark == ",":
        return re.split(r"(?<!\d),|,(?!\d)", text)
    return text.split(mark) if mark else _UNMARKED.split(text)


def join_keywords(keywords: list[str]) -> str:
    """Join them so that `split_keywords` gives them back."""
    if any(";" in keyword for keyword in keywords):
        tight = ",".join(keywords)
        return tight if split_keywords(tight) == keywords else " | ".join(keywords) + " |"
    return "; ".join(keywords) + ";" if any("," in k for k in keywords) else ", ".join(keywords)
