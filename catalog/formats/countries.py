"""Countries, from a name or any usual code to ISO 3166 alpha-3 in lower case."""

import gettext
import re
from functools import cache, lru_cache
from typing import Any

import pycountry

from catalog.formats.states import STATES
from catalog.formats.text import match_key

_ALSO = {
    "usa": "eua, e u a, u s a, u s, estados unidos da america, america",
    "gbr": "uk, u k, england, scotland, wales, northern ireland, great britain, inglaterra, "
    "escocia, pais de gales, irlanda do norte, gra bretanha",
    "nld": "holanda, holland",
    "kor": "korea, coreia, korea south, coreia do sul",
    "prk": "korea north, coreia do norte",
    "rus": "russia, russia federation",
    "tur": "turkey",
    "cze": "republica tcheca, republica checa",
    "twn": "formosa, china republic 1949",
    "esp": "espana",
    "deu": "deutschland",
    "vat": "vatican, vatican city, vaticano",
    "civ": "ivory coast",
}
# The MARC Code List for Countries is not ISO 3166: its `bl` is Brazil and its `br` is Burma.
_MARC = """
    aa alb ae dza af afg ag arg ai arm aj aze am aia an and ao ago aq atg as asm at aus au aut
    aw abw ay ata ba bhr bb brb bd bdi be bel bf bhs bg bgd bh blz bl bra bm bmu bn bih bo bol
    bp slb br mmr bs bwa bt btn bu bgr bv bvt bw blr bx brn cb khm cc chn cd tcd ce lka cf cog
    cg cod ch twn ci hrv cj cym ck col cl chl cm cmr co cuw cq com cr cri cu cub cv cpv cw cok
    cx caf cy cyp dk dnk dm ben dq dma dr dom ea eri ec ecu eg gnq em tls er est es slv et eth
    fa fro fg guf fi fin fj fji fk flk fm fsm fp pyf fr fra ft dji gb kir gd grd gg ggy gh gha
    gi gib gl grl gm gmb go gab gp glp gr grc gs geo gt gtm gu gum gv gin gw deu gy guy gz pse
    ho hnd ht hti hu hun ic isl ie irl ii ind im imn io idn iq irq ir irn is isr it ita iv civ
    ja jpn je jey jm jam jo jor ke ken kg kgz kn prk ko kor ku kwt kz kaz lb lbr le lbn lh lie
    li ltu lo lso ls lao lu lux lv lva ly lby mc mco mf mus mg mdg mj msr mk omn ml mli mm mlt
    mo mne mp mng mq mtq mr mar mu mrt mv mda mw mwi mx mex my mys mz moz ne nld ng ner nl ncl
    nn vut no nor np npl nq nic nr nga nu nru nw mnp nz nzl ot myt pc pcn pe per pg gnb ph phl
    pk pak pl pol pn pan po prt pp png pr pri pw plw py pry qa qat rb srb re reu rh zwe rm rou
    ru rus rw rwa sa zaf sd ssd se syc sf stp sg sen si sgp sj sdn sl sle sm smr so som sp esp
    sq swz sr sur ss esh su sau sw swe sx nam sy syr sz che ta tjk tc tca tg tgo th tha ti tun
    tk tkm tl tkl to ton tr tto ts are tu tur tv tuv tz tza ua egy ug uga un ukr uv bfa uy ury
    uz uzb vb vgb vc vat ve ven vi vir vm vnm wf wlf wj pse ws wsm xa cxr xb cck xc mdv xd kna
    xe mhl xh niu xj shn xk lca xl spm xm vct xn mkd xo svk xr cze xv svn xx - ye yem za zmb
    xxu usa xxk gbr xxc can us usa uk gbr cn can hk hkg ge deu
    aca aus qea aus tma aus vra aus wea aus xga aus xna aus xoa aus xra aus
"""
_MARC_WORDS = _MARC.split()
_FROM_MARC = dict(zip(_MARC_WORDS[::2], _MARC_WORDS[1::2], strict=True))
_TO_MARC = {country: code for code, country in reversed(_FROM_MARC.items())}
# States, provinces and the countries of the United Kingdom have three letters.
_MARC_DIVISIONS = {"u": "usa", "c": "can", "k": "gbr"}


@cache
def _countries() -> dict[str, Any]:
    return {country.alpha_3.lower(): country for country in pycountry.countries}


@cache
def _translations(locale: str) -> gettext.NullTranslations:
    return gettext.translation("iso3166-1", pycountry.LOCALES_DIR, [locale], fallback=True)


@cache
def _codes_by_name() -> dict[str, str]:
    codes = {name: code for code, names in _ALSO.items() for name in names.split(", ")}
    for code, country in _countries().items():
        names = [getattr(country, part, "") for part in ("name", "common_name", "official_name")]
        names = list(filter(None, names))
        names += [_translations(locale).gettext(n) for locale in ("pt_BR", "pt") for n in names]
        for name in (code, country.alpha_2, country.numeric, *names):
            codes.setdefault(match_key(name), code)
    return codes


@lru_cache(maxsize=1000)
def country_code(text: str) -> str:
    """Return `bra` for `Brasil`, `Brazil`, `BR`, `BRA` or `076`; empty if it is no country.

    A MARC code is taken where it cannot be mistaken for an ISO one.
    """
    # PAPuQ's form: `Brasil (bra)`.
    if both := re.fullmatch(r"([^()]+)\(([A-Za-z]{2,3})\)\s*", text):
        return country_code(both[1]) or _codes_by_name().get(both[2].lower(), "")
    key = match_key(text)
    key = key.zfill(3) if key.isdigit() else key.removeprefix("the ")
    return _codes_by_name().get(key) or from_marc(key)


def from_marc(code: str) -> str:
    """Convert a MARC country code to ISO 3166 alpha-3; empty if it is unknown."""
    code = code.strip(" \\|#^").lower()
    if code in _FROM_MARC:
        return _FROM_MARC[code].strip("-")
    # Brazilian libraries do the same for their states, which the list does not: `spb`, `rjb`.
    if code[2:] == "b" and code[:2] in STATES:
        return "bra"
    return _MARC_DIVISIONS.get(code[2], "") if re.fullmatch("[a-z]{3}", code) else ""


def to_marc(code: str) -> str:
    return _TO_MARC.get(code, "xx")


def two_letter_code(code: str) -> str:
    return _countries()[code].alpha_2


def country_name(code: str, locale: str = "en") -> str:
    """Return a country's name: in Portuguese for a locale such as `pt-br`, else in English.

    An unknown code is returned as it is.
    """
    country = _countries().get(code)
    if country is None:
        return code
    name = getattr(country, "common_name", country.name)
    return _translations("pt_BR").gettext(name) if locale.startswith("pt") else name


def country_codes() -> list[str]:
    return list(_countries())
