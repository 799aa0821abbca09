"""Reads the body that issued an act, by name or by acronyms: `do CNJ`, `GM/MS`, `RFB/PGFN`."""

import re
from typing import NamedTuple

from catalog.formats.citations.prose import DANGLING, NUMBER_SIGN, OF, PARTICLES, Prose
from catalog.formats.lexml.vocabulary import AUTHORITY, SPHERES, Vocabulary
from catalog.formats.states import STATES
from catalog.formats.text import fold

_LEAD = re.compile(rf",? (?:{OF}|(?:editad|expedid|emitid)[ao]s? pel[ao]) | ?[/-] ?| ")
_OF = re.compile(rf",? {OF}(?= )")
_ACRONYM = re.compile(rf"(?P<joint> ?[/-] ?| )(?!{NUMBER_SIGN})(?P<word>[a-z]{{2,10}})(?![a-z0-9])")
_ECHO = re.compile(r" ?[-(/] ?([a-z]{2,10})\b\)?")
_NUMBER_AHEAD = re.compile(rf"(?:,? (?:- )?|[/-])(?:{NUMBER_SIGN})?\d")
_NOT_ACRONYMS = {*PARTICLES, *SPHERES, "em", "ou", "ate", "que", "com", "por", "para", "art"}
# These stand among the acronyms and name no body: a minister's office, a board, the type again.
_NOT_BODIES = {"gm", "gab", "gp", "dc", "interna", "mercosul", "plenario", "rdc", "re"}
# The Ministry of Health and the Presidency, except in Mato Grosso do Sul and Paraná.
_ALSO_FEDERAL = ("ms", "pr")
_MOST_ACRONYMS = 5
_LONGEST_NAME = 12
_LONGEST_ACRONYM = 5


class Body(NamedTuple):
    # Empty when the words name no body, as in `Portaria GM nº 5`.
    key: str
    end: int
    # The state that ends the acronyms, as in `SEFAZ/BA`.
    locality: str = ""
    # Several acronyms as one key, which is how a list that writes `SEFAZ/BA` names the body.
    whole: str = ""


class BodyReader:
    def __init__(self, prose: Prose, home: str, vocabulary: Vocabulary) -> None:
        self.prose, self.text, self.vocabulary = prose, prose.text, vocabulary
        self.home = home
        self.has_capitals = not prose.original.islower()

    def named(self, start: int) -> Body | None:
        """Read the name of a body that the vocabulary lists."""
        lead = _LEAD.match(self.text, start)
        if lead is None or self.text[lead.end() : lead.end() + 1].isdigit():
            return None
        for phrase, end in self.prose.phrases(lead.end(), _LONGEST_NAME, commas=True):
            if not phrase.endswith(DANGLING) and (key := self._listed(end - len(phrase), end)):
                # `Conselho Nacional de Saúde - CNS`
                echo = _ECHO.match(self.text, end)
                is_echoed = echo and self._listed(*echo.span(1)) == key
                return Body(key, echo.end() if echo and is_echoed else end)
        return None

    def before_number(self, start: int, is_joint: bool) -> Body | None:
        """Read the acronyms in `Portaria GM/MS nº 199`.

        An acronym that the vocabulary lacks is its own key.
        """
        run = self._acronyms(start)
        while run and not _NUMBER_AHEAD.match(self.text, run[-1].end()):
            run.pop()
        # In capitals, any words may look like acronyms.
        is_phrase = any(each["joint"] == " " for each in run[1:])
        if not run or (is_phrase and not any(map(self._is_known, run))):
            return None
        return self._body(run, is_joint, True)

    def after_number(self, start: int, is_joint: bool, takes_unlisted: bool) -> Body | None:
        """Read acronyms after a number: `nº 199/GM/MS`, `4/2008 - SLTI/MPOG`, `6 da SVS/MS`."""
        lead = _OF.match(self.text, start)
        run = self._acronyms(lead.end() if lead else start)
        # After a space may come the ementa, in capitals.
        run = run[: next((i for i, each in enumerate(run) if i and each["joint"] == " "), None)]
        while any(" " in each["joint"] for each in run[1:]) and not self._is_known(run[-1]):
            run.pop()
        if not run or (" " in run[0]["joint"] and not any(map(self._is_known, run))):
            return None
        return self._body(run, is_joint, takes_unlisted)

    def is_executive(self, key: str) -> bool:
        """Tell whether a body is part of the federal government, which has no state."""
        term = self.vocabulary.term(AUTHORITY, key)
        return bool(term and term.facet_path.startswith("Federal::Executivo"))

    def _acronyms(self, start: int) -> list[re.Match[str]]:
        run: list[re.Match[str]] = []
        while len(run) < _MOST_ACRONYMS and (found := _ACRONYM.match(self.text, start)):
            written, start = self.prose.written(*found.span("word")), found.end()
            is_tied = found["joint"] in "/-" or self.text.startswith(("/", "-"), start)
            is_acronym = written.isupper() or (is_tied and written.istitle())
            if found["word"] in _NOT_ACRONYMS or not (is_acronym or self._is_known(found)):
                break
            run.append(found)
        return run

    def _is_known(self, acronym: re.Match[str]) -> bool:
        return acronym["word"] in _NOT_BODIES or bool(self._listed(*acronym.span("word")))

    def _listed(self, start: int, end: int) -> str:
        name = self.text[start:end]
        keys = self.vocabulary.keys_named(AUTHORITY, name)
        if len(keys) != 1 or keys[0] in SPHERES:
            return ""
        term = self.vocabulary.term(AUTHORITY, keys[0])
        if term and len(name) <= _LONGEST_ACRONYM:
            # `do mapa` and `DO MÊS` are not MAPA and ME.
            is_word = self.has_capitals and self.prose.written(start, end).islower()
            if is_word or name not in map(fold, (term.key, term.label, *term.synonyms)):
                return ""
        return keys[0]

    def _body(self, run: list[re.Match[str]], is_joint: bool, takes_unlisted: bool) -> Body:
        end, locality = run[-1].end(), ""
        whole = ".".join(each["word"] for each in run) if len(run) > 1 else ""
        run = [each for each in run if each["word"] not in _NOT_BODIES]
        if len(run) > 1 and (key := self._listed(run[0].start("word"), run[-1].end())):
            return Body(key, end)
        listed = {each["word"]: self._listed(*each.span("word")) for each in run}
        # Alone, SE is a secretariat more often than Sergipe.
        if run and (code := run[-1]["word"]) in STATES and list(listed) != ["se"]:
            state = f"br;{STATES[code][0]}"
            others = [key for word, key in listed.items() if key and word != code]
            is_federal = any(map(self.is_executive, others)) or (
                code in _ALSO_FEDERAL and not others and not f"{self.home};".startswith(f"{state};")
            )
            locality = "" if is_federal else state
            if not (is_federal and code == "ms"):
                del listed[code]
        keys = [key or word for word, key in listed.items() if key or takes_unlisted]
        keys = [key for key in keys if not any(other.startswith(f"{key};") for other in keys)]
        if is_joint:
            return Body(",".join(sorted(set(keys))), end, locality, whole)
        # A ministry is named as the parent of the body that signed.
        keys.sort(key=lambda key: (_is_ministry(key), key not in listed.values()))
        return Body(keys[0] if keys else "", end, locality, whole)


def _is_ministry(key: str) -> bool:
    return key.startswith("ministerio.") and ";" not in key
