"""An act while it is being changed: a tree of provisions, of which none is altered in place."""

import copy
from collections.abc import Iterator

from msgspec.structs import replace

from catalog.formats.acts.amendments.changes import EMENTA
from catalog.formats.acts.amendments.ids import article_of, ends_of, number_of, sort_of
from catalog.formats.acts.model import ARTICLE, CAPUT, DEPTHS, HEADINGS, PENALTY, Act, Provision


class Draft:
    def __init__(self, act: Act) -> None:
        self._act = act
        ementa = Provision(EMENTA, EMENTA, text=act.ementa, former=act.former_ementas)
        self._by_id = {EMENTA: ementa}
        # By the parent's id. The top of the act is "", and that of an annex is the annex's id.
        self._children: dict[str, tuple[str, ...]] = {}
        self._holders: dict[str, str] = {}
        lists: dict[str, list[str]] = {}
        for top, provisions in [("", act.provisions), *((x.id, x.provisions) for x in act.annexes)]:
            for each in provisions:
                holder = each.parent if each.parent in self._holders else top
                self._by_id[each.id], self._holders[each.id] = each, holder
                lists.setdefault(holder, []).append(each.id)
        self._children = {name: tuple(ids) for name, ids in lists.items()}

    def copy(self) -> "Draft":
        other = copy.copy(self)
        other._by_id, other._children = dict(self._by_id), dict(self._children)
        other._holders = dict(self._holders)
        return other

    def act(self) -> Act:
        ementa = self._by_id[EMENTA]
        return replace(
            self._act,
            ementa=ementa.text,
            former_ementas=ementa.former,
            provisions=list(self.under("")),
            annexes=[replace(x, provisions=list(self.under(x.id))) for x in self._act.annexes],
        )

    def get(self, name: str) -> Provision | None:
        return self._by_id.get(name)

    def children(self, name: str) -> list[Provision]:
        return [self._by_id[each] for each in self._children.get(name, ())]

    def under(self, name: str) -> Iterator[Provision]:
        """Yield everything below a provision, in reading order."""
        for child in self.children(name):
            yield child
            yield from self.under(child.id)

    def named(self, fragment: str) -> list[Provision]:
        """List what an id or a range names, with its parts. Empty unless both ends are here."""
        ends = [self.get(name) for name in ends_of(fragment)]
        first, last = ends[0], ends[-1]
        if first is None or last is None:
            return []
        roots = [first]
        if first is not last:
            is_articles = first.sort == last.sort == ARTICLE
            row = self._articles(first.id) if is_articles else self.siblings(first.id)
            ids = [each.id for each in row]
            roots = row[ids.index(first.id) : ids.index(last.id) + 1] if last.id in ids else []
        return [each for root in roots for each in (root, *self.under(root.id))]

    def siblings(self, name: str) -> list[Provision]:
        """List the provisions among which this one stands, or would."""
        if name == EMENTA:
            return [self._by_id[EMENTA]]
        if sort_of(name) == ARTICLE:
            return self._articles(name)
        return self.children(self._holders.get(name, name.rpartition("_")[0]))

    def has_place_for(self, name: str) -> bool:
        parent = name.rpartition("_")[0]
        is_top = not parent or any(parent == annex.id for annex in self._act.annexes)
        if sort_of(name) == ARTICLE or is_top:
            return is_top and sort_of(name) in (ARTICLE, *HEADINGS)
        return parent in self._holders

    def set(self, provision: Provision) -> None:
        self._by_id[provision.id] = provision

    def add(self, provision: Provision) -> None:
        """Put a new provision where its number belongs."""
        name = provision.id
        holder = self._heading_for(provision) if provision.sort == ARTICLE else None
        holder = name.rpartition("_")[0] if holder is None else holder
        row, key = self._children.get(holder, ()), _order(name)
        at = max((n + 1 for n, each in enumerate(row) if _order(each) <= key), default=0)
        self._children[holder] = (*row[:at], name, *row[at:])
        self._by_id[name] = replace(provision, parent=holder if holder in self._holders else "")
        self._holders[name] = holder

    def remove(self, name: str) -> None:
        if name in self._holders:
            for child in self._children.pop(name, ()):
                self.remove(child)
            holder = self._holders.pop(name)
            if holder in self._children:
                self._children[holder] = tuple(x for x in self._children[holder] if x != name)
            del self._by_id[name]

    def settle_article(self, name: str) -> None:
        """Mark the article around a provision as repealed or vetoed if all of it is."""
        if (article := self.get(article_of(name))) and (parts := list(self.under(article.id))):
            repealed, vetoed = all(x.repealed for x in parts), all(x.vetoed for x in parts)
            self.set(replace(article, repealed=repealed, vetoed=vetoed))

    def _articles(self, name: str) -> list[Provision]:
        top = name.rpartition("_")[0]
        found, waiting = [], self.children(top)[::-1]
        while waiting:
            each = waiting.pop()
            if each.sort == ARTICLE:
                found.append(each)
            else:
                waiting += self.children(each.id)[::-1]
        return found

    def _heading_for(self, article: Provision) -> str | None:
        """Return the heading that a new article is quoted under, or else its neighbour's."""
        number, row = number_of(article.id), self._articles(article.id)
        before = [each for each in row if number_of(each.id) < number][-1:]
        after = [each for each in row if number_of(each.id) > number][:1]
        near = [self._holders[each.id] for each in before + after]
        quoted = self.get(article.parent)
        fits = article.parent in near or not self.children(article.parent)
        if quoted and quoted.sort in HEADINGS and fits:
            return quoted.id
        return near[0] if near else None


def _order(name: str) -> tuple[int, tuple[int, ...]]:
    """Return a key for siblings: a caput or articles first, then by number, a penalty last."""
    sort = sort_of(name)
    rank = 0 if sort in (CAPUT, ARTICLE) else 99 if sort == PENALTY else 20 - DEPTHS.get(sort, 0)
    return rank, number_of(name)
