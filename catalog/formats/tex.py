"""Between TeX, as BibTeX files have it, and plain text."""

import logging
import re
import unicodedata

from pylatexenc.latex2text import LatexNodes2Text, MacroTextSpec, get_default_latex_context_db

from catalog.formats.text import collapse

# The library logs each oddity of its input, which is the user's text.
logging.getLogger("pylatexenc").setLevel(logging.ERROR)

_COMMANDS = {
    "\\": "textbackslash", "{": "textbraceleft", "}": "textbraceright", "~": "textasciitilde",
    "^": "textasciicircum",
}  # fmt: skip
_LOGOS = ("TeX", "LaTeX", "BibTeX")
_CONTEXT = get_default_latex_context_db()
_CONTEXT.add_context_category(
    "bibtex",
    macros=[
        *(MacroTextSpec(name, sign) for sign, name in _COMMANDS.items()),
        *(MacroTextSpec(name, name) for name in _LOGOS),
    ],
    prepend=True,
)
_READER = LatexNodes2Text(latex_context=_CONTEXT)
_MARKUP = re.compile(r"[\\{}~$]|--|``|''")
# People write `50%`, `P&D` and `R$ 10`, which to TeX are a comment, a column and a formula.
_MEANT_LITERALLY = re.compile(r"(?<!\\)([%&]|(?<=[RS])\$)")
_DOLLAR = re.compile(r"(?<!\\)\$")
_SPECIAL = re.compile(r"[\\{}~^%&#_$]|-(?=-)|`(?=`)|'(?=')|[!?](?=`)")


def from_tex(source: str) -> str:
    """On one line. What cannot be parsed is returned as it is."""
    source = collapse(source)
    if not _MARKUP.search(source):
        return source
    escaped = _MEANT_LITERALLY.sub(r"\\\1", source)
    if len(_DOLLAR.findall(escaped)) % 2:
        escaped = _DOLLAR.sub(r"\\$", escaped)
    try:
        text = _READER.latex_to_text(escaped)
    except Exception:
        # Macros short of arguments and deep nesting raise errors of many unrelated types.
        return source
    return collapse(unicodedata.normalize("NFC", text))


def to_tex(text: str) -> str:
    """Accents stay as they are: today's BibTeX programs read UTF-8."""

    def escaped(found: re.Match[str]) -> str:
        sign = found[0]
        if sign in _COMMANDS:
            return f"\\{_COMMANDS[sign]}{{}}"
        return f"\\{sign}" if sign in "%&#_$" else f"{sign}{{}}"

    return _SPECIAL.sub(escaped, collapse(text))
