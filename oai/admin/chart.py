"""A source's latest harvests as stacked bars, drawn in SVG by the template."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from oai.models import Harvest

RESULTS = {
    "created": _("new"),
    "updated": _("changed"),
    "deleted": _("withdrawn"),
    "rejected": _("rejected"),
    "unchanged": _("unchanged"),
    "skipped": _("skipped"),
}
BARS, HEIGHT, STEP = 30, 100, 20
# So that one rejection among a million records can be seen.
_THINNEST = 2


class Block(NamedTuple):
    result: str
    y: int
    height: int


def chart(latest_first: Sequence[Harvest]) -> dict[str, Any]:
    harvests = list(reversed(latest_first[:BARS]))
    most = max((sum(each.counts.values()) for each in harvests), default=0)
    bars = []
    for position, harvest in enumerate(harvests):
        y, blocks = HEIGHT + _THINNEST * len(RESULTS), []
        for result in filter(harvest.counts.get, RESULTS):
            height = max(_THINNEST, harvest.counts[result] * HEIGHT // most)
            y -= height
            blocks.append(Block(result, y, height))
        bars.append({"x": position * STEP, "harvest": harvest, "blocks": blocks})
    return {"bars": bars, "most": most}
