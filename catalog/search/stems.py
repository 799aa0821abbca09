"""One stem for the singular and the plural of a word that has lost its accents.

A plural does not tell its singular (papéis, leis, fósseis), so both forms are reduced to
something that they share. A stem is never shown. Gender and derivation are left alone.
"""

_IRREGULAR = {
    "caes": "cao",
    "paes": "pao",
    "males": "mal",
    "consules": "consul",
    "sais": "sal",
    "sois": "sol",
    "tais": "tal",
    "pes": "pe",
    "cds": "cd",
    "hqs": "hq",
    "tvs": "tv",
    "fas": "fa",
    "heroes": "hero",
    "superheroes": "superhero",
}
_SHORT = 3


def stem(word: str) -> str:
    if word[:1].isdigit():
        return word.lstrip("0") or "0"
    word = _without_s(_IRREGULAR.get(word, word))
    if len(word) > _SHORT:
        if word.endswith(("re", "ze", "se", "xe")):
            # mulheres, juízes; países and portugueses then lose the s that their singulars lose.
            word = _without_s(word[:-1])
        elif word.endswith(("oe", "ae")):
            return word[:-2] + "ao"
    if len(word) > _SHORT:
        if word.endswith("il"):
            word = word[:-1]
        elif word.endswith(("al", "el", "ol", "ul", "y")):
            word = word[:-1] + "i"
    if len(word) > _SHORT and word.endswith(("ei", "ie")):
        # fósseis meets fóssil, and stories meets story.
        return word[:-2] + "i"
    return word[:-1] + "n" if len(word) >= _SHORT and word.endswith("m") else word


def _without_s(word: str) -> str:
    return word[:-1] if len(word) > _SHORT and word[-1] == "s" and word[-2] != "s" else word
