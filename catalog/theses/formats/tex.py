"""Between TeX, as BibTeX files have it, and plain text."""

import logging
import re
import unicodedata
from functools import cache

from pylatexenc.latex2text import LatexNodes2Text, MacroTextSpec, get_default_latex_context_db
from pylatexenc.latexencode import get_builtin_uni2latex_dict

from catalog.formats.text import collapse

# The library logs each oddity of its input, which is the user's text.
logging.getLogger("pylatexenc").setLevel(logging.ERROR)

_COMMANDS = {
    "\\": "textbackslash", "{": "textbraceleft", "}": "textbraceright", "~": "textasciitilde",
    "^": "textasciicircum",
}  # fmt: skip
_SIGNS = {
    **{name: sign for sign, name in _COMMANDS.items()},
    "textless": "<", "textgreater": ">", "textbar": "|", "textunderscore": "_", "S": "§", "P": "¶",
    "textquotedbl": '"', "textquotesingle": "'", "slash": "/", "le": "≤", "ge": "≥", "ne": "≠",
    "degree": "°", "celsius": "℃", "pounds": "£", "euro": "€", "ddag": "‡", "textperthousand": "‰",
    "newline": " ", "par": " ", "linebreak": " ", "space": " ", "thinspace": " ", "hspace": " ",
}  # fmt: skip
# TeX drops the space after a macro, but whoever wrote `\S 2` meant to have it.
_SPACED = ("S", "P", "textless", "textgreater")
# They change the type or the spacing, and stand for no word.
_SWITCH = re.compile(
    r"bf|it|em|sc|rm|sf|sl|tt|cal|\w+(?:shape|series|family|size|font|style|skip|break)|tiny|small"
    r"|large|huge|relax|protect|noindent|centering|xspace|left|right|bigg?[lr]?|limits|hfill"
    r"|unskip|ignorespaces|boldmath",
    re.IGNORECASE,
)
# Their first argument is a setting, not text.
_SETTING = re.compile(
    r"\\(?:foreignlanguage|selectlanguage|textlang|noopsort|noop|color|label|index|vspace\*?|href"
    r"|raisebox|[hv]?phantom)\s*(?:\[[^\]]{0,200}\])?\{[^{}]*\}"
)
_MACRO = re.compile(r"\\(?:([A-Za-z]+)(\*?(?:\[[^\]]{0,200}\])? ?\{(?!\}))?|.)")
# The library puts a placeholder of its own for what these hold.
_PLAIN = re.compile(r"url|cite[tp]?|(?:auto|eq|c|C)?ref|title|author|date|(?:sub)*section")
_QUOTED = re.compile(r"\\(?:enquote|mkbibquote)\*?\{([^{}]*)\}")
_CONTEXT = get_default_latex_context_db()


@cache
def _signs() -> dict[str, str]:
    """Map macros to signs: ours, those that the library can write, and Greek letters in text."""
    signs = {}
    for point, written in get_builtin_uni2latex_dict().items():
        if found := re.fullmatch(r"(?:\\ensuremath\{)?\\([A-Za-z]+)\}?", written):
            signs[found[1]] = chr(point)
    for letter in map(chr, (*range(0x391, 0x3A2), *range(0x3A3, 0x3AA), *range(0x3B1, 0x3CA))):
        name = unicodedata.name(letter).partition("LETTER ")[2].replace("LAMDA", "LAMBDA")
        name = name.lower() if letter.islower() else name.capitalize()
        signs |= dict.fromkeys((f"text{name}", f"up{name}"), letter)
    unread = {name: sign for name, sign in signs.items() if not _CONTEXT.get_macro_spec(name)}
    return unread | _SIGNS


@cache
def _reader() -> LatexNodes2Text:
    context = get_default_latex_context_db()
    macros = [MacroTextSpec(name, sign) for name, sign in _signs().items()]
    context.add_context_category("signs", macros=macros, prepend=True)
    return LatexNodes2Text(latex_context=context)


def _readable(macro: re.Match[str]) -> str:
    """Replace a macro that the library would drop: keep its argument, or else its name."""
    name, opening = macro.groups()
    if name in _SPACED and not opening:
        return _SIGNS[name]
    is_known = not name or name in _signs() or _CONTEXT.get_macro_spec(name)
    if is_known and not (name and _PLAIN.fullmatch(name)):
        return macro[0]
    if opening:
        return "{"
    # The library drops a switch together with the space after it, as TeX does.
    return r"\relax" if _SWITCH.fullmatch(name) else f"{{{name}}}"


_MARKUP = re.compile(r"[\\{}~$]|--|``|''")
# People write `50%`, `P&D` and `R$ 10`, which to TeX are a comment, a column and a formula.
_MEANT_LITERALLY = re.compile(r"(?<!\\)([%&]|(?<=[RS])\$)")
_DOLLAR = re.compile(r"(?<!\\)\$")
_SPECIAL = re.compile(r"[\\{}~^%&#_$]|-(?=-)|`(?=`)|'(?=')|[!?](?=`)")


def from_tex(source: str) -> str:
    """Turn TeX into one line of plain text. What cannot be parsed is returned as it is."""
    source = collapse(source)
    if not _MARKUP.search(source):
        return source
    escaped = _MEANT_LITERALLY.sub(r"\\\1", source)
    if len(_DOLLAR.findall(escaped)) % 2:
        escaped = _DOLLAR.sub(r"\\$", escaped)
    escaped = _MACRO.sub(_readable, _QUOTED.sub(r"“\1”", _SETTING.sub("", escaped)))
    try:
        text = _reader().latex_to_text(escaped)
    except Exception:
        # Macros short of arguments and deep nesting raise errors of many unrelated types.
        return source
    return collapse(unicodedata.normalize("NFC", text))


def to_tex(text: str) -> str:
    """Escape text for TeX. Accents stay as they are: today's BibTeX programs read UTF-8."""

    def escaped(found: re.Match[str]) -> str:
        sign = found[0]
        if sign in _COMMANDS:
            return f"\\{_COMMANDS[sign]}{{}}"
        return f"\\{sign}" if sign in "%&#_$" else f"{sign}{{}}"

    return _SPECIAL.sub(escaped, collapse(text))
