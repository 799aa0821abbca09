"""Turns quoted provisions into changes: one for each provision that has new words."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from catalog.formats.acts.amendments import changes
from catalog.formats.acts.amendments.changes import EMENTA, Change
from catalog.formats.acts.amendments.ids import (
    article_of,
    ends_of,
    is_within,
    last_level,
    moved,
    number_of,
    overlap,
    sort_of,
)
from catalog.formats.acts.labels import read_label
from catalog.formats.acts.model import (
    ARTICLE,
    CAPUT,
    DEPTHS,
    HEADINGS,
    OMISSIS,
    UNLABELLED,
    Provision,
)
from catalog.formats.acts.splitting import split_lines

_NO_WORDS = re.compile(
    r"(?i)[\W_]*(?:omissis|omisso|idem|(?:permanece |fica )?(?:inalterad|mantid)[oa]s?)?[\W_]*"
)
# Dots among the words stand for some of the old ones.
_ELLIPSIS = re.compile(r"\.{3}|…|(?:\. ){4}")
_ANOTHER_ORDER = re.compile(r"\n(?:ANEXO\b|\w+m?-se\b|Ficam? (?:revog|acres|alter|suprim))")
_TRAILING_DOTS = re.compile(r"(?<=[.:;]) ?(?:\(\.{3,}\)|\[\.{3,}\]|\.{4,}|(?<= )\.{3})$")


def read_wording(text: str) -> list[Provision]:
    """Split words as if an act quoted them."""
    lead = "Art. 9000. A Lei passa a vigorar com a seguinte redação:"
    words = text.strip().removesuffix("(NR)").strip()
    if re.match('["“]', words):
        words = re.sub(r'["”]\.?$', "", words[1:])
    mark = " (NR)" if text.strip().endswith("(NR)") else ""
    act = split_lines([lead, *f"“{words}”{mark}".splitlines()])
    quotes = [quote for each in act.provisions for quote in each.quotes]
    # Words that fell outside the quote must not be lost in silence.
    is_whole = len(quotes) == 1 and len(act.provisions) == 2 and len(act.provisions[1].blocks) == 1
    return quotes[0].provisions if is_whole else []


def wording_for(name: str, text: str) -> list[Provision]:
    """Read what a person typed as the wording of a provision; empty unless it is just that one."""
    if name == EMENTA:
        return [Provision(EMENTA, EMENTA, text=" ".join(text.split()))] if text.strip() else []
    if sort_of(name) == ARTICLE and not read_label(text.strip().lstrip('“"')):
        text = f"Art. 0. {text.strip()}"
    groups = _groups(_with_omissions(read_wording(text)))
    if len(groups) != 1:
        return []
    return _subtree(groups[0], name) or moved(groups[0], name)


def changes_in(quoted: list[Provision], action: str, named: list[str]) -> Iterator[Change]:
    """Yield a quote's changes. `named` holds the fragments that its instruction names."""
    quoted = _with_omissions(quoted)
    if EMENTA in named and quoted and quoted[0].sort == UNLABELLED:
        words = re.sub(r"(?i)^ementa ?[:.–-] ?", "", quoted[0].text)
        yield Change(changes.REWORD, EMENTA, [Provision(EMENTA, EMENTA, text=words)])
        quoted = quoted[1:]
    named = [each for each in named if each != EMENTA]
    has_dots = any(each.sort == OMISSIS or each.omitted for each in quoted)
    headings: dict[str, str] = {}
    for group in _groups(quoted):
        root = group[0]
        name = _anchor(root, action, named)
        if not name:
            yield Change(action, wording=group, doubt=changes.WHICH_PROVISION)
            continue
        if root.sort in HEADINGS:
            headings[root.id] = name
        group = moved(group, name)
        if root.sort == ARTICLE:
            group[0].parent = headings.get(root.parent, "")
        for wording in _units(group, action, named):
            yield _change(wording, group, action, named, has_dots and root.sort != ARTICLE)


def _with_omissions(quoted: list[Provision]) -> list[Provision]:
    """Mark the other ways of saying that words stay, such as `omissis`."""
    marked = []
    for each in quoted:
        if each.sort not in (ARTICLE, OMISSIS) and not (each.blocks or each.repealed):
            if _NO_WORDS.fullmatch(each.text):
                sort = OMISSIS if each.sort == UNLABELLED else each.sort
                each = replace(each, sort=sort, text="", omitted=True)
            elif dots := _TRAILING_DOTS.search(each.text):
                marked.append(replace(each, text=each.text[: dots.start()].rstrip()))
                each = Provision(f"{each.id}_omi0", OMISSIS, each.id)
        marked.append(each)
    return marked


def _groups(quoted: list[Provision]) -> list[list[Provision]]:
    """Part a quote into headings, articles, and provisions that stand outside any article."""
    groups: list[list[Provision]] = []
    for each in quoted:
        root = groups[-1][0] if groups else None
        if root and root.sort not in HEADINGS and is_within(each.id, root.id):
            groups[-1].append(each)
        elif root and root.sort == UNLABELLED and DEPTHS.get(each.sort, 0) > DEPTHS[CAPUT]:
            # Words with no label, and then their list.
            parent = "_".join(filter(None, [root.id, each.parent]))
            groups[-1].append(replace(each, id=f"{root.id}_{each.id}", parent=parent))
        elif each.sort != OMISSIS:
            groups.append([each])
    return groups


def _anchor(root: Provision, action: str, named: list[str]) -> str:
    """Return the id in the amended act of a quote's outermost provision; empty if unclear."""
    if root.sort == ARTICLE:
        return root.id
    ends = [end for each in named for end in ends_of(each)]
    if root.sort == UNLABELLED:
        return ends[0] if len(ends) == 1 and action != changes.INSERT else ""
    paths = {name[: found.end()] for name in ends for found in re.finditer("[^_]+", name)}
    same = {name for name in paths if name.endswith(f"_{root.id}") or name == root.id}
    if same:
        return same.pop() if len(same) == 1 else ""
    is_heading = root.sort in HEADINGS
    depth = DEPTHS.get(sort_of(root.id.partition("_")[0]), 0)
    above = {
        name
        for name in paths
        if DEPTHS.get(sort_of(name), 0) < depth and bool(article_of(name)) != is_heading
    }
    deepest = [name for name in above if not any(x.startswith(f"{name}_") for x in above)]
    if len(deepest) != 1:
        return root.id if is_heading and not deepest else ""
    in_caput = sort_of(deepest[0]) == ARTICLE and depth > DEPTHS[CAPUT]
    return f"{deepest[0]}{'_cpt' * in_caput}_{root.id}"


def _subtree(group: list[Provision], name: str) -> list[Provision]:
    return [each for each in group if is_within(each.id, name)]


def _units(group: list[Provision], action: str, named: list[str]) -> Iterator[list[Provision]]:
    """Yield each outermost provision that has words, with its parts."""
    only = [each for each in named if article_of(each) == article_of(group[0].id)]
    ends = {end for each in only for end in ends_of(each)}
    # An article and its caput may be repeated only to show where the named parts lie.
    has_context = action == changes.REWORD and any(each.id in ends for each in group[1:])
    has_context = has_context and group[0].id not in ends
    position = 0
    while position < len(group):
        each = group[position]
        parts = _subtree(group[position:], each.id)
        speaker = parts[1] if each.sort == ARTICLE and len(parts) > 1 else each
        is_above = each.sort == CAPUT or any(is_within(end, each.id) for end in ends)
        is_context = has_context and is_above and each.id not in ends
        if speaker.omitted or each.sort == OMISSIS or is_context:
            position += 1
        else:
            yield parts
            position += len(parts)


def _change(
    wording: list[Provision], group: list[Provision], action: str, named: list[str], has_dots: bool
) -> Change:
    root = wording[0]
    spoken = [each for each in wording if each.sort not in (ARTICLE, OMISSIS)]
    meets = [each for each in named if overlap(each, root.id)]
    doubt = ""
    if spoken and all(each.vetoed for each in spoken):
        doubt = changes.VETOED
    elif not spoken:
        doubt = changes.NO_WORDING
    elif any(map(_has_strays, wording)):
        doubt = changes.QUALIFIED
    elif any(_ELLIPSIS.search(each.text) for each in spoken):
        doubt = changes.EXPRESSION
    elif any("-0-" in each.id for each in wording) or (
        root.sort not in HEADINGS and not meets and _must_be_named(root, action, named)
    ):
        doubt = changes.WHICH_PROVISION
    if not doubt and all(each.repealed for each in spoken):
        return Change(changes.REPEAL, root.id)
    if action == changes.REWORD and not any(root.id in ends_of(each) for each in meets):
        action = changes.AMEND
    # `O art. 5º e seu § 1º` leaves the other paragraphs alone.
    names_parts = any(end.startswith(f"{root.id}_") for each in meets for end in ends_of(each))
    extent = changes.PARTS if has_dots or names_parts else _extent(wording, group, action)
    return Change(action, root.id, wording, extent, doubt=doubt)


def _has_strays(provision: Provision) -> bool:
    """Tell whether a quoted provision holds what may not be its words, such as a heading."""
    ends_in_capitals = "\n" in provision.text and provision.text.rpartition("\n")[2].isupper()
    is_run_on = ends_in_capitals or _ANOTHER_ORDER.search(provision.text)
    return provision.sort == UNLABELLED or bool(provision.former or is_run_on)


def _must_be_named(root: Provision, action: str, named: list[str]) -> bool:
    """Tell whether a provision that the instruction does not name is out of place."""
    articles = {article_of(end) for each in named for end in ends_of(each)} - {""}
    if action == changes.REWORD:
        return bool(articles)
    if root.sort == ARTICLE or not articles:
        return False
    rivals = [
        each for each in named
        if article_of(each) == article_of(root.id) and last_level(each) == last_level(root.id)
    ]  # fmt: skip
    return bool(rivals) or article_of(root.id) not in articles


def _extent(wording: list[Provision], group: list[Provision], action: str) -> str:
    root = wording[0]
    after = group[group.index(wording[-1]) + 1 :][:1]
    is_cut = any(each.sort == OMISSIS or each.omitted for each in wording + after)
    if action == changes.INSERT or is_cut or _has_gaps(wording):
        return changes.PARTS
    has_parts = len(wording) > (2 if root.sort == ARTICLE else 1)
    if root.sort in (CAPUT, *HEADINGS):
        return changes.UNCLEAR if has_parts else changes.PARTS
    is_closed = root.sort == ARTICLE and any(each.mark == "NR" for each in wording)
    is_restated = has_parts and action == changes.REWORD
    return changes.WHOLE if is_closed or is_restated else changes.UNCLEAR


def _has_gaps(wording: list[Provision]) -> bool:
    """Tell whether a list skips a number, as one that gives only its changed entries does."""
    last: dict[tuple[str, str], int] = {}
    for each in wording[1:]:
        if number := number_of(each.id):
            if number[0] > last.get((each.parent, each.sort), 0) + 1:
                return True
            last[each.parent, each.sort] = number[0]
    return False
