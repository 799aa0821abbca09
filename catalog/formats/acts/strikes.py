"""Marks the struck-out words in a line, so that a reader can hand over plain strings."""

import re

START, END = "\x0e", "\x0f"
_STRUCK = re.compile(f"{START}([^{START}{END}]*){END}?")
# Some publishers strike the sign in `1º`, to draw the bar under it.
_ORDINAL_SIGN = re.compile(f"(?<=[\\dNn.]){START} ?([º°oª]s?)( ?){END}")


def marked(text: str) -> str:
    return f"{START}{text}{END}"


def unmarked(text: str) -> str:
    return text.replace(START, "").replace(END, "")


def tidy_marks(text: str) -> str:
    """Join neighbouring struck runs, and unmark ordinal signs."""
    text = re.sub(f"{END}(\\s*){START}", r"\1", text)
    return _ORDINAL_SIGN.sub(r"\1\2", text)


def split_struck(text: str) -> tuple[str, str]:
    """Return the words that stand, and those struck out."""
    if START not in text:
        return text, ""
    text = tidy_marks(text)
    struck = " ".join(" ".join(_STRUCK.findall(text)).split())
    return unmarked(_STRUCK.sub(" ", text)), struck
