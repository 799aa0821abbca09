"""Finds the provisions that a sentence names, whether or not it says of which act."""

import re

from catalog.formats.citations import provisions
from catalog.formats.citations.prose import Prose

_START = re.compile(rf'§|(?<![a-z0-9])"?{provisions.STARTS}')


def provisions_in(prose: Prose) -> list[provisions.Provision]:
    """List them with their spans in the folded text. A range replaces its two ends.

    The fragment is empty where no article is named, as in `o inciso II`.
    """
    found: list[provisions.Provision] = []
    position = 0
    while start := _START.search(prose.text, position):
        listed, end = provisions.read_provisions(prose, start.start())
        position = max(end, start.start() + 1)
        if listed:
            listed[-1] = listed[-1]._replace(end=max(end, listed[-1].end))
        for each in listed:
            last = found[-1] if found else None
            if last and each.fragment.startswith(f"[{last.fragment},"):
                found[-1] = each._replace(start=last.start)
            elif last and last.fragment.endswith(f",{each.fragment}]"):
                found[-1] = last._replace(end=each.end)
            else:
                found.append(each)
    return found
