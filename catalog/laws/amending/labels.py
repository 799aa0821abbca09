"""The words for changes and their doubts."""

from django.utils.translation import gettext_lazy as _

from catalog.formats.acts.amendments import changes
from catalog.formats.urn_suffixes import fragment_label

ACTIONS = {
    changes.REWORD: _("New wording"),
    changes.INSERT: _("Insertion"),
    changes.AMEND: _("New wording or insertion"),
    changes.REPEAL: _("Repeal"),
    changes.OTHER: _("Other change"),
}
DOUBTS = {
    changes.BILL: _("A bill only proposes."),
    changes.PROVISIONAL: _("A medida provisória lapses unless it becomes law."),
    changes.RANK: _("The amending act seems to lack the power to change this one."),
    changes.WHICH_ACT: _("It is not clear which act is amended."),
    changes.WHICH_PROVISION: _("It is not clear which provision is meant."),
    changes.WHICH_DATE: _("It is not clear when it takes effect."),
    changes.RENUMBERING: _("It renumbers provisions."),
    changes.EXPRESSION: _("It replaces only some of the words."),
    changes.ANNEX: _("It changes an annex or a table."),
    changes.VETOED: _("The new wording was vetoed."),
    changes.NO_WORDING: _("It gives no new wording."),
    changes.QUALIFIED: _("It has a condition, or words that were not understood."),
    changes.MISSING: _("The provision was not found in the amended text."),
    changes.OCCUPIED: _("It inserts a provision under a number that is in use."),
    changes.LEFT_OUT: _("It does not say whether the parts that it leaves out remain."),
    changes.REVIVES: _("It rewords a provision that was repealed."),
    changes.SUPERSEDED: _("The file already has a later wording of this provision."),
    changes.AFTER_RENUMBERING: _("An earlier renumbering of these provisions is not applied."),
}
AWAITS_REVIEW = _("It awaits review.")


def provision_label(name: str) -> str:
    return str(_("ementa")) if name == changes.EMENTA else fragment_label(name)
