"""Ways of finding records that higher layers lend to lower ones. Apps add theirs in `ready`."""

from collections.abc import Callable, Sequence

__all__ = ["by_name", "by_words", "find_records"]

# (text, kind, collection ids or None for all) → ids of records of any status, best first.
by_words: list[Callable[[str, str, Sequence[int] | None], list[int]]] = []
# What was typed in the search box → ids of the records that it names, such as by a citation.
by_name: list[Callable[[str], list[int]]] = []
# SHA-256 hashes → those whose bytes are in the file store.
stored_files: list[Callable[[set[str]], set[str]]] = []


def find_records(text: str, kind: str, collections: Sequence[int] | None = None) -> list[int]:
    """Search one kind's records, withdrawn ones too, as the admin does."""
    return [pk for find in by_words for pk in find(text, kind, collections)]
