"""Compares two versions of an act, provision by provision and word by word."""

import re
from difflib import SequenceMatcher
from typing import NamedTuple

from catalog.formats.acts.model import ARTICLE, Act, Provision, block_lines

SAME, ADDED, REMOVED = "same", "added", "removed"
# The matcher's time is quadratic.
_MOST_WORDS = 2000


class Run(NamedTuple):
    # SAME, ADDED or REMOVED.
    kind: str
    text: str


class Difference(NamedTuple):
    """A provision whose words differ. They are empty where it is absent or repealed."""

    provision: Provision
    before: str
    after: str

    @property
    def runs(self) -> list[Run]:
        """Return the words that stay, go and come, in reading order."""
        old, new = (re.findall(r"\S+\s*", text) for text in (self.before, self.after))
        if len(old) + len(new) > _MOST_WORDS:
            runs = [Run(REMOVED, self.before), Run(ADDED, self.after)]
        else:
            bare_old, bare_new = ([word.strip() for word in side] for side in (old, new))
            matcher = SequenceMatcher(None, bare_old, bare_new, autojunk=False)
            runs = []
            for tag, start, end, new_start, new_end in matcher.get_opcodes():
                gone, come = "".join(old[start:end]), "".join(new[new_start:new_end])
                if tag == "equal":
                    runs.append(Run(SAME, max(come, gone, key=len)))
                else:
                    runs += [Run(REMOVED, gone), Run(ADDED, come)]
        return [run for run in runs if run.text]


def words_of(provision: Provision) -> str:
    """Return a provision's own words with its tables and quotes, or nothing if it is repealed."""
    if provision.repealed:
        return ""
    title = provision.title if provision.sort == ARTICLE else ""
    return "\n".join(filter(None, [title, provision.text, *block_lines(provision.blocks)]))


def differences(earlier: Act, later: Act) -> list[Difference]:
    """List the provisions that differ, in reading order. The ementa's id is `ementa`."""
    found = []
    if earlier.ementa != later.ementa:
        found.append(Difference(Provision("ementa", "ementa"), earlier.ementa, later.ementa))
    old, new = ({each.id: each for each in act.all_provisions()} for act in (earlier, later))
    # What only the earlier has goes after the provision that it followed.
    following: dict[str, list[str]] = {}
    last = ""
    for name in old:
        if name in new:
            last = name
        else:
            following.setdefault(last, []).append(name)
    for kept in ("", *new):
        for name in filter(None, (kept, *following.get(kept, ()))):
            before, after = (words_of(side[name]) if name in side else "" for side in (old, new))
            if before != after:
                found.append(Difference(new.get(name) or old[name], before, after))
    return found
