"""An import's counts as the preview and the result page show them."""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

from django.utils.translation import npgettext

_LABELS: dict[str, Callable[[int], str]] = {
    "created": lambda n: npgettext("records in an import", "new", "new", n),
    "updated": lambda n: npgettext("records in an import", "changed", "changed", n),
    "unchanged": lambda n: npgettext("records in an import", "unchanged", "unchanged", n),
    "conflicts": lambda n: npgettext("records in an import", "in conflict", "in conflict", n),
    "rejected": lambda n: npgettext("records in an import", "rejected", "rejected", n),
    "deleted": lambda n: npgettext("records in an import", "withdrawn", "withdrawn", n),
    "skipped": lambda n: npgettext("records in an import", "skipped", "skipped", n),
    "files": lambda n: npgettext("files in an import", "file", "files", n),
}
_ONLY_IF_ANY = ("deleted", "skipped", "files")


def labelled_totals(
    counts: Mapping[str, int], in_conflict: Mapping[str, int]
) -> list[dict[str, Any]]:
    """Label the counts. A record in conflict is counted as that, and as nothing else."""
    apart = Counter({name: counts.get(name, 0) - in_conflict.get(name, 0) for name in _LABELS})
    apart["conflicts"] = sum(in_conflict.values())
    return [
        {"name": name, "label": label(apart[name]), "count": apart[name]}
        for name, label in _LABELS.items()
        if apart[name] or name not in _ONLY_IF_ANY
    ]
