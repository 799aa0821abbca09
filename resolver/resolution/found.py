"""What a look-up found, and how well that meets the name."""

from dataclasses import dataclass, field

from catalog.formats.urn import Urn, canonical
from catalog.laws.models import Law

# Best first.
EXACT, PARTIAL, BROADER, SEARCH, NONE = MATCHES = ("exact", "partial", "broader", "search", "none")


@dataclass
class Found:
    # The normalised name that was looked up.
    urn: Urn | None = None
    match: str = NONE
    notices: list[str] = field(default_factory=list)
    # Best first: the newest work, then its latest version.
    laws: list[Law] = field(default_factory=list)
    # True if the name is an annex's, and these laws are only what it belongs to.
    lacks_annex: bool = False
    # By law: the ids that the name's fragment stands for in its text.
    provisions: dict[int, list[str]] = field(default_factory=dict)

    def falls_to(self, match: str, notice: str) -> None:
        """Lower the match to `match`, unless it is already worse, and add a notice."""
        self.match = max(self.match, match, key=MATCHES.index)
        if notice not in self.notices:
            self.notices.append(notice)


def urn_of(law: Law) -> Urn:
    urn = canonical(law.urn)
    assert urn is not None
    return urn
