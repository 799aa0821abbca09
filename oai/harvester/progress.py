"""Tells a list that advances from one that never ends, or ends too soon."""

from catalog.formats.problems import InputError
from oai.harvester.answers import Answer

_REPEATS = 3
# Providers that filter after paging send many empty pages in good faith.
_EMPTY_PAGES = 50
# Memory stays bounded: beyond this many records, only whole pages are recognised.
_REMEMBERED = 200_000


class Progress:
    """Tracks a list by the records that it brings.

    Tokens tell nothing: a provider may hand back the same one with each new page.
    """

    def __init__(self) -> None:
        self._delivered: set[int] = set()
        self.restart(0)

    def restart(self, received: int) -> None:
        self.received, self._size = received, 0
        self._records: set[int] = set()
        self._pages: set[int] = set()
        self._repeats = self._empty = self._largest = self._last = 0

    def has(self, identifier: str) -> bool:
        return hash(identifier) in self._delivered

    def note(self, answer: Answer, delivered: bool) -> bool:
        """Record a page; return whether the list goes on.

        Raises InputError if it would for ever.
        """
        names = [hash(entry.identifier or entry.raw) for entry in answer.entries]
        self._size = answer.size or self._size
        if not names:
            self._empty += 1
            if answer.token and self._empty > _EMPTY_PAGES:
                raise _endless()
            return not 0 < self._size <= self.received
        page = hash(tuple(names))
        repeated = page in self._pages or self._records.issuperset(names)
        self._empty, self._repeats = 0, self._repeats + 1 if repeated else 0
        self._pages.add(page)
        for remembered in (self._records, self._delivered) if delivered else (self._records,):
            if len(remembered) < _REMEMBERED:
                remembered.update(names)
        if not repeated:
            self.received = max(self.received, answer.cursor) + len(names)
        self._last, self._largest = len(names), max(self._largest, len(names))
        overrun = 0 < self._size * 10 < self.received - _REMEMBERED
        if answer.token and (self._repeats >= _REPEATS or overrun):
            raise _endless()
        return True

    @property
    def shortfall(self) -> int:
        """How many records are missing from completeListSize, which may be an estimate."""
        return max(0, self._size - self.received)

    @property
    def is_doubtful(self) -> bool:
        return self.shortfall * 10 > self._size

    def check_end(self) -> None:
        """Raise InputError if the list ended on a full page, short of its size (OJS 3.3 does)."""
        full_page = self._last == self._largest
        if self.shortfall and full_page and (self.is_doubtful or len(self._pages) > 1):
            raise InputError(
                "list-cut-short",
                "The provider ended its list after {received} of the {size} records that it "
                "announced. Those were kept, and the next harvest asks for the list again.",
                received=self.received,
                size=self._size,
            )


def _endless() -> InputError:
    return InputError(
        "list-endless",
        "The provider keeps issuing resumption tokens that bring no new records, so its list "
        "would never end. What came was kept. Tell its administrator.",
    )
