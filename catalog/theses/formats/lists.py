"""Lists as a program printed them into one cell."""

import re

_ITEM = r"""'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)\""""
_LIST = re.compile(rf"(?:\[|\{{|c?\()\s*(?:(?:{_ITEM})[\s,]*)*[\]}})]")
_ESCAPE = re.compile(r"\\(?:u((?![dD][89a-fA-F])[0-9a-fA-F]{4})|x([0-9a-f]{2})|(.))")


def printed_list(text: str) -> list[str] | None:
    """Read Python's `['a', 'b']`, JSON's `["a", "b"]` or R's `c("a", "b")`. None for other text."""
    if not _LIST.fullmatch(text):
        return None
    return [_ESCAPE.sub(_unescaped, one or other) for one, other in re.findall(_ITEM, text)]


def _unescaped(found: re.Match[str]) -> str:
    if number := found[1] or found[2]:
        return chr(int(number, 16))
    return " " if found[3] in "nrt" else found[3]
