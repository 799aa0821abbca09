"""A change that one act makes to another. It can be stored with `msgspec`."""

import msgspec

from catalog.formats.acts.amendments.effect import Effect
from catalog.formats.acts.model import Provision
from catalog.formats.citations.finding import Citation
from catalog.formats.citations.issuers import Issuer
from catalog.formats.urn import canonical

# The actions. AMEND rewords what exists and inserts what does not. OTHER cannot be applied.
REWORD, INSERT, AMEND, REPEAL, OTHER = "reword", "insert", "amend", "repeal", "other"
# What becomes of a provision's parts that its new wording leaves out: they go, stay, or either.
WHOLE, PARTS, UNCLEAR = "whole", "parts", "unclear"
EMENTA = "ementa"

# Doubts that the amending act raises by itself.
BILL, PROVISIONAL, RANK = "bill", "provisional", "rank"
WHICH_ACT, WHICH_PROVISION, WHICH_DATE = "which-act", "which-provision", "which-date"
RENUMBERING, EXPRESSION, ANNEX = "renumbering", "expression", "annex"
VETOED, NO_WORDING, QUALIFIED = "vetoed", "no-wording", "qualified"
# Doubts that arise against the amended act's text.
MISSING, OCCUPIED, LEFT_OUT, REVIVES = "missing", "occupied", "left-out", "revives"
SUPERSEDED, AFTER_RENUMBERING = "superseded", "after-renumbering"


class Change(msgspec.Struct, omit_defaults=True):
    action: str
    # The id in the amended act, a range such as `[art5,art9]`, or EMENTA. Empty if it is not
    # known, and in the repeal of a whole act.
    provision: str = ""
    # That provision and its parts, with the amended act's ids.
    wording: list[Provision] = []
    extent: str = PARTS
    # The URNs that the amended act may have, the likeliest first.
    target: list[str] = []
    issuer: Issuer = Issuer()
    # The amending act's provision that orders it, and its words.
    source: str = ""
    instruction: str = ""
    effect: Effect = msgspec.field(default_factory=Effect)
    # Empty if it is certain.
    doubt: str = ""

    @property
    def repeals_the_act(self) -> bool:
        return self.action == REPEAL and not self.provision

    @property
    def citation(self) -> Citation | None:
        """Return the amended act as it was cited."""
        urns = [urn for urn in map(canonical, self.target) if urn]
        return Citation(0, 0, "", urns[0], tuple(urns[1:]), self.issuer) if urns else None
