"""Languages, from a name or any usual code to ISO 639-2/B."""

import gettext
import re
from functools import cache, lru_cache

import iso639
import pycountry

from catalog.formats.text import match_key

_QUALIFIER = re.compile(r"\s*\(.*\)")
_TAG = re.compile(r"([a-zA-Z]{2,3})[-_][a-zA-Z0-9_-]{2,}")
# Portuguese names that the translated ISO lists lack.
_PORTUGUESE = {"gre": "Grego", "may": "Malaio", "swa": "Suaíli", "tup": "Tupi", "nep": "Nepalês"}
_PORTUGUESE |= {"und": "Indeterminado", "mul": "Vários idiomas", "zxx": "Sem texto"}
# What people write that no list has. `br`, `jp` and the like are countries, so none is here
# that is also a language's code.
_ALSO = {
    "por": ("portugues brasileiro", "portugues do brasil", "brazilian portuguese", "port", "ptbr"),
    "eng": ("ing", "ingl"),
    "spa": ("castelhano", "espanol", "esp"),
    "jpn": ("jp", "jap"),
    "ger": ("deutsch", "ale"),
    "fre": ("francais",),
    "dut": ("neerlandes",),
    "chi": ("mandarim", "mandarin"),
    "gre": ("greek",),
    "mul": ("multilingual", "multilingue"),
    "zxx": ("sem texto", "no text", "wordless"),
    "und": ("unknown", "desconhecido", "indeterminado"),
}


@cache
def _languages() -> dict[str, iso639.Lang]:
    return {language.pt2b: language for language in iso639.iter_langs() if language.pt2b}


@cache
def _translations(domain: str, locale: str) -> gettext.NullTranslations:
    return gettext.translation(domain, pycountry.LOCALES_DIR, [locale], fallback=True)


def _translated(name: str, locale: str) -> str:
    single = _translations("iso639-3", locale).gettext(name)
    return single if single != name else _translations("iso639-5", locale).gettext(name)


@cache
def _codes_by_name() -> dict[str, str]:
    codes = {name: code for code, names in _ALSO.items() for name in names}
    codes |= {match_key(name): code for code, name in _PORTUGUESE.items()}
    for code, language in _languages().items():
        codes |= dict.fromkeys(filter(None, (code, language.pt2t, language.pt1)), code)
    for code, language in _languages().items():
        translated = (_translated(language.name, locale) for locale in ("pt_BR", "pt"))
        for name in (language.name, *translated, *language.other_names()):
            codes.setdefault(match_key(name), code)
            codes.setdefault(match_key(_QUALIFIER.sub("", name)), code)
    return codes


@lru_cache(maxsize=1000)
def language_code(text: str) -> str:
    """Return `por` for `Português`, `Portuguese`, `pt`, `pt_BR` or `POR`; empty if unknown."""
    tag = _TAG.fullmatch(text.strip())
    spellings = (text, tag[1] if tag else re.split(r"\(| - |-BR\b| BR\b", text)[0])
    return next(filter(None, (_codes_by_name().get(match_key(each)) for each in spellings)), "")


def two_letter_code(text: str) -> str:
    """Return the ISO 639-1 code for a name or any code; empty if the language has none."""
    code = language_code(text)
    return _languages()[code].pt1 if code else ""


def language_name(code: str, locale: str = "en") -> str:
    """Return a language's name: in Portuguese for a locale such as `pt-br`, else in English.

    An unknown code is returned as it is.
    """
    if code not in _languages():
        return code
    name = _languages()[code].name
    if locale.startswith("pt"):
        name = _PORTUGUESE.get(code) or _translated(name, "pt_BR")
    return name[0].upper() + name[1:].removesuffix(" (macrolanguage)")


def language_codes() -> list[str]:
    """List every code of ISO 639-2/B."""
    return list(_languages())
