"""What a provision's id says of its place in an act."""

import re

from msgspec.structs import replace

from catalog.formats.acts.model import ARTICLE, CAPUT, Provision


def last_level(name: str) -> str:
    return name.rpartition("_")[2]


def sort_of(name: str) -> str:
    """Return `inc` for `art5_cpt_inc2`."""
    found = re.match("[a-z]+", last_level(name))
    return found[0] if found else ""


def number_of(name: str) -> tuple[int, ...]:
    """Return (5, 1) for `art5-1`, by which siblings sort."""
    return tuple(int(digits[:9]) for digits in re.findall("[0-9]+", last_level(name)))


def article_of(name: str) -> str:
    """Return `art5` for `art5_par2`; empty for what is in no article."""
    found = re.match(r"\[?((?:anx\d+_)?art[^_,]+)", name)
    return found[1] if found else ""


def is_within(name: str, wider: str) -> bool:
    return name == wider or name.startswith(f"{wider}_")


def ends_of(name: str) -> list[str]:
    """Return the two ends of a range, or the one id."""
    return name.strip("[]").split(",")


def overlap(fragment: str, name: str) -> bool:
    """Tell whether an id or a range names a provision, one of its parts, or what holds it."""
    first, last = ends_of(fragment)[0], ends_of(fragment)[-1]
    if any(is_within(name, end) or is_within(end, name) for end in (first, last)):
        return True
    level = "_".join(name.split("_")[: first.count("_") + 1])
    is_sibling = level.rpartition("_")[0] == first.rpartition("_")[0]
    is_between = number_of(first) < number_of(level) < number_of(last)
    return is_sibling and is_between and sort_of(level) == sort_of(first)


def moved(wording: list[Provision], name: str) -> list[Provision]:
    """Return a provision and its parts under another id. Words for an article go to its caput."""
    root, sort = wording[0], sort_of(name)
    if root.sort == ARTICLE and sort != ARTICLE:
        inside = [each for each in wording if is_within(each.id, f"{root.id}_cpt")]
        return moved(inside, name) if inside else []
    if sort == ARTICLE and root.sort != ARTICLE:
        return [Provision(name, ARTICLE), *moved(wording, f"{name}_cpt")]
    parent = root.parent if sort == ARTICLE else name.rpartition("_")[0]
    keeps_label = last_level(root.id) == last_level(name) and sort != CAPUT
    cut = len(root.id)
    return [
        replace(root, id=name, sort=sort, parent=parent, label=root.label * keeps_label),
        *(replace(x, id=name + x.id[cut:], parent=name + x.parent[cut:]) for x in wording[1:]),
    ]
