"""Puts labelled lines under their parents, gives them ids, and keeps each one's wordings."""

import re
from dataclasses import dataclass, field

from catalog.formats.acts.labels import Label
from catalog.formats.acts.landmarks import FINAL_CLAUSE
from catalog.formats.acts.lines import DOTS, Line
from catalog.formats.acts.model import (
    ALINEA,
    ARTICLE,
    CAPUT,
    DEPTHS,
    HEADINGS,
    OMISSIS,
    PENALTY,
    REPEALED,
    REWORDED,
    UNLABELLED,
    Block,
    Note,
    Provision,
    Quote,
    Table,
    Wording,
    block_lines,
)
from catalog.formats.acts.notes import says_changed, says_repealed, stands_for


@dataclass(slots=True)
class _Version:
    """One wording of a provision."""

    label: str
    paragraphs: list[str]
    notes: list[Note]
    is_struck: bool = False
    blocks: "list[str | Table | Tree]" = field(default_factory=list)


@dataclass(slots=True)
class Node:
    provision: Provision
    number: str = ""
    versions: list[_Version] = field(default_factory=list)
    children: "list[Node]" = field(default_factory=list)
    # By the count of labels read: when it was last seen, and when a repeat replaced its parts.
    seen: int = 0
    replaced: int = 0
    # A repeat may have put its children out of order.
    needs_sorting: bool = False

    @property
    def depth(self) -> int:
        return DEPTHS.get(self.provision.sort, -1)


class Tree:
    """The provisions of an act, an annex or a quote, as they are read."""

    def __init__(self, prefix: str = "", is_quote: bool = False, last_stands: bool = False) -> None:
        self._prefix, self._is_quote, self._last_stands = prefix, is_quote, last_stands
        self._open = [Node(Provision("", ""))]
        self._latest: dict[str, Node] = {}
        self._uses: dict[str, int] = {}
        self._count = self._omissions = 0
        self._current = self._open[0]
        self._version = _Version("", [], [])
        self._has_notes = False
        self.last_article = 0

    @property
    def sort(self) -> str:
        """Return the sort of the provision being read."""
        return self._current.provision.sort

    @property
    def last_words(self) -> str:
        """Return the last paragraph read, unless a table or a quote came after it."""
        last = (self._version.blocks or self._version.paragraphs or [""])[-1]
        return last if isinstance(last, str) else ""

    @property
    def awaits_words(self) -> bool:
        return not (self._version.paragraphs or self._version.blocks)

    def continues(self, label: Label) -> bool:
        """Tell whether a label is the next of a series that is open."""
        for node in self._open:
            if node.provision.sort == label.sort:
                last = int(node.number.partition("-")[0].rstrip("u"))
                # Older lists of letters have no k, w or y.
                skips = label.sort == ALINEA and last in (10, 22, 24) and label.base == last + 2
                return skips or label.base == last + ("-" not in label.number)
        return False

    def accepted(self, line: Line) -> Label | None:
        """Return the line's label, if it can be one here."""
        label = line.label
        if label is None or DEPTHS[label.sort] <= DEPTHS[ARTICLE]:
            return label
        if not self._is_quote and self._open[-1].depth < DEPTHS[ARTICLE]:
            return None
        if (other := label.otherwise) and other.sort == ALINEA and self.continues(other):
            return label if self.continues(label) else other
        if not label.is_weak or self.continues(label):
            return label
        has_sign = not label.written[-1].isalnum()
        if has_sign and (line.is_struck or line.notes or self._omissions or line.opening):
            return label
        starts_list = has_sign or self.last_words.endswith(":")
        return label if label.number == "1" and starts_list else None

    def repeats(self, label: Label, line: Line) -> bool:
        """Tell whether a label is in use already, by words that this line does not replace."""
        parent = self._parent(label.sort)
        earlier = self._latest.get(self._id(parent, label.sort, label.number))
        return earlier is not None and not self._replaces(earlier, parent, line)

    def add(self, label: Label, line: Line, title: str = "") -> None:
        """Start a provision, or a new wording of one."""
        self._count += 1
        self._has_notes = self._has_notes or says_changed(line.notes)
        parent = self._parent(label.sort)
        if self._omissions:
            self._place_omissions(parent, before=label.sort)
        node = self._node(parent, label.sort, label.number, line)
        if label.sort != PENALTY:
            while self._open[-1] is not parent:
                self._open.pop()
            self._open.append(node)
        if title and title not in node.provision.title[-1000:]:
            node.provision.title = f"{node.provision.title} {title}".lstrip()
        if label.sort == ARTICLE:
            self.last_article = label.base
            node.provision.label = label.written
            if not node.children:
                caput = Provision(f"{node.provision.id}_cpt", CAPUT, node.provision.id)
                node.children.append(Node(caput))
            node.children[0].seen, node.children[0].replaced = node.seen, node.replaced
            node = node.children[0]
            self._open.append(node)
        words = [label.rest] if label.rest else []
        self._start(node, _Version(label.written, words, [*line.notes], line.is_struck))
        self._keep_cut(line)

    def add_words(self, words: str, line: Line) -> None:
        """Add a line that has no label to the provision being read."""
        if self._omissions or self.sort in ("", OMISSIS):
            self._add_unlabelled()
        version = self._version
        if not words and not line.table:
            version.notes += line.notes
            return
        if line.is_struck and not version.is_struck:
            self._current.versions.insert(-1, _Version("", [words], line.notes, is_struck=True))
            return
        is_new = self.sort in HEADINGS or any(note.kind == REWORDED for note in line.notes)
        if version.is_struck and not line.is_struck and not line.table:
            if not is_new:
                self._current.provision.blocks.append(words)
                version.notes += line.notes
                self._keep_cut(line)
                return
            self._start(self._current, version := _Version(version.label, [], []))
        version.notes += line.notes
        self._keep_cut(line)
        if line.table or version.blocks:
            version.blocks.append(line.table or words)
        else:
            version.paragraphs.append(words)

    def add_omissis(self) -> None:
        """Note a row of dots. The next label will show what it stands among."""
        self._omissions += 1

    def end_quoted(self, mark: str) -> None:
        """End a quoted passage, with its `NR` if it has one."""
        article = next((node for node in self._open if node.provision.sort == ARTICLE), None)
        self._place_omissions(article or self._open[0])
        if mark and self.sort:
            self._current.provision.mark = mark

    def quote(self, line: Line) -> "Tree":
        """Return the quote that a line adds to: the one just read, unless that has its label."""
        blocks = self._version.blocks
        last = blocks[-1] if blocks else None
        if not isinstance(last, Tree) or (line.label and last.repeats(line.label, line)):
            blocks.append(last := Tree(is_quote=True))
        return last

    def provisions(self) -> list[Provision]:
        """Return the finished provisions, in reading order."""
        flat: list[Provision] = []
        self._finish_children(self._open[0], flat, 0)
        return flat

    def _parent(self, sort: str) -> Node:
        if sort == PENALTY:
            holder = next((n for n in self._open if n.depth == DEPTHS[CAPUT]), self._open[-1])
            # A penalty closes the whole list, unless each entry has its own.
            has_one = self._id(holder, PENALTY, "") in self._latest and self.sort != PENALTY
            return self._open[-1] if has_one else holder
        depth = DEPTHS[sort]
        return next(node for node in reversed(self._open) if node.depth < depth)

    def _id(self, parent: Node, sort: str, number: str) -> str:
        is_first_level = not parent.provision.id or (
            parent.provision.sort in HEADINGS and sort not in (*HEADINGS, OMISSIS)
        )
        return f"{self._prefix if is_first_level else parent.provision.id + '_'}{sort}{number}"

    def _replaces(self, earlier: Node, parent: Node, line: Line) -> bool:
        holder = earlier.children[0] if earlier.provision.sort == ARTICLE else earlier
        last = holder.versions[-1]
        if last.is_struck or line.is_struck or says_changed(line.notes):
            return True
        if earlier.seen < parent.replaced or stands_for(" ".join(last.paragraphs[:1])):
            return True
        if line.label and FINAL_CLAUSE.match(line.label.rest):
            # It is the article that clerks most often misnumber.
            return self._last_stands and any(map(FINAL_CLAUSE.match, last.paragraphs[:1]))
        is_next = bool(parent.children) and earlier is parent.children[-1]
        return self._last_stands and (self._has_notes or is_next)

    def _node(self, parent: Node, sort: str, number: str, line: Line) -> Node:
        name = self._id(parent, sort, number)
        node = self._latest.get(name)
        if node and self._replaces(node, parent, line):
            holder = node.children[0] if sort == ARTICLE else node
            if sort not in HEADINGS and not (line.is_struck or holder.versions[-1].is_struck):
                node.replaced = self._count
            node.needs_sorting = parent.needs_sorting = True
        else:
            uses = self._uses[name] = self._uses.get(name, 0) + 1
            unique = name if uses == 1 else f"{name.removesuffix('u')}-0-{uses}"
            while uses > 1 and unique in self._uses:
                unique += "-0"
            self._uses.setdefault(unique, 1)
            node = self._latest[name] = Node(Provision(unique, sort, parent.provision.id), number)
            parent.children.append(node)
        node.seen = self._count
        if sort != ARTICLE:
            node.replaced = max(node.replaced, parent.replaced)
        return node

    def _start(self, node: Node, version: _Version) -> None:
        self._current, self._version = node, version
        if version.is_struck and node.versions and not node.versions[-1].is_struck:
            # Some publishers put the old wording after the new.
            node.versions.insert(-1, version)
        else:
            node.versions.append(version)

    def _keep_cut(self, line: Line) -> None:
        if line.cut:
            self._current.versions.insert(-1, _Version("", [line.cut], [], is_struck=True))

    def _add_unnumbered(self, parent: Node, sort: str) -> None:
        name = self._id(parent, sort, "")
        uses = self._uses[name] = self._uses.get(name, 0) + 1
        node = Node(Provision(f"{name}{uses}", sort, parent.provision.id), seen=self._count)
        parent.children.append(node)
        self._start(node, _Version("", [], []))

    def _add_unlabelled(self) -> None:
        parent = self._open[-1]
        self._place_omissions(parent)
        self._add_unnumbered(parent, UNLABELLED)

    def _place_omissions(self, parent: Node, before: str = "") -> None:
        if before and DEPTHS[before] <= DEPTHS[ARTICLE]:
            parent = next((n for n in self._open if n.provision.sort == ARTICLE), parent)
        for _ in range(self._omissions):
            self._add_unnumbered(parent, OMISSIS)
        self._omissions = 0

    def _finish_children(self, parent: Node, flat: list[Provision], replaced: int) -> None:
        if parent.needs_sorting and not self._is_quote:
            parent.children.sort(key=_place)
        for node in parent.children:
            start = len(flat)
            flat.append(node.provision)
            if node.versions:
                self._finish(node, is_left_out=node.seen < replaced)
            if node.children:
                self._finish_children(node, flat, max(replaced, node.replaced))
            if node.provision.sort == ARTICLE:
                parts = flat[start + 1 :]
                node.provision.repealed = all(each.repealed for each in parts)
                node.provision.vetoed = all(each.vetoed for each in parts)

    def _finish(self, node: Node, is_left_out: bool) -> None:
        provision, (*former, last) = node.provision, node.versions
        if provision.sort != CAPUT:
            provision.label = last.label
        text = _text(last, provision.sort)
        only_says = stands_for(text)
        is_gone = last.is_struck or is_left_out or says_repealed(last.notes)
        provision.vetoed = only_says == "vetado"
        provision.repealed = is_gone or only_says == "revogado"
        if is_gone and (last.is_struck or not only_says) and (text or last.blocks):
            repeal = next((n for n, x in enumerate(last.notes) if x.kind == REPEALED), None)
            if repeal is not None:
                last.notes, provision.notes = last.notes[:repeal], last.notes[repeal:]
            former.append(last)
        else:
            provision.text, provision.notes = text, last.notes
            provision.blocks = _blocks(last, provision.id) + provision.blocks
            if self._is_quote and provision.sort != OMISSIS:
                is_bare = not (text or last.blocks or is_gone or provision.sort in HEADINGS)
                provision.omitted = is_bare or bool(DOTS.fullmatch(text))
                provision.text = "" if provision.omitted else text
        provision.former = [_wording(version, provision) for version in former]


def _place(node: Node) -> tuple[int, list[int]]:
    """Return a sort key: articles before headings, a caput first, a penalty last."""
    sort = node.provision.sort
    rank = 0 if sort in (CAPUT, ARTICLE) else 2 if sort == PENALTY else 1
    return rank, [int(part) for part in re.findall(r"\d+", node.number.replace("1u", "0"))]


def _text(version: _Version, sort: str) -> str:
    return (" " if sort in HEADINGS else "\n").join(version.paragraphs)


def _blocks(version: _Version, holder: str) -> list[Block]:
    blocks: list[Block] = []
    quotes = 0
    for block in version.blocks:
        if not isinstance(block, Tree):
            blocks.append(block)
        elif provisions := block.provisions():
            quotes += 1
            blocks.append(Quote(f"{holder}_alt{quotes}", provisions))
    return blocks


def _wording(version: _Version, provision: Provision) -> Wording:
    blocks = _blocks(version, provision.id)
    text = "\n".join(filter(None, [_text(version, provision.sort), *block_lines(blocks)]))
    notes = [*version.notes]
    for quoted in (each for b in blocks if isinstance(b, Quote) for each in b.provisions):
        # A quote that was struck out holds its words as former ones.
        text += "".join(f"\n{wording.text}" for wording in quoted.former)
        notes += quoted.notes + [note for wording in quoted.former for note in wording.notes]
    return Wording(text, version.label, notes)
