"""Splits the lines of an act's text into its parts."""

import re
from collections.abc import Iterable

from catalog.formats.acts.model import Act, Provision

_LABEL = re.compile(r"(Art\. ?(\d+)[º°o.]?|§ ?(\d+)[º°o.]?|Parágrafo [úÚ]nico\.?)[ -]*(.*)")


def split_lines(lines: Iterable[str]) -> Act:
    """Split lines of text into an act's parts."""
    act, article = Act(), ""
    for line in filter(None, map(str.strip, lines)):
        found = _LABEL.match(line)
        if found and found[2]:
            article = f"art{found[2]}"
            act.provisions.append(Provision(article, "art", "", found[1]))
            act.provisions.append(Provision(f"{article}_cpt", "cpt", article, "", found[4]))
        elif found and article:
            name = f"{article}_par{found[3] or '1u'}"
            act.provisions.append(Provision(name, "par", article, found[1], found[4]))
        elif act.provisions:
            act.provisions[-1].text += f"\n{line}"
        elif not act.epigrafe:
            act.epigrafe = line
        elif not act.ementa:
            act.ementa = line
        else:
            act.preamble.append(line)
    return act
