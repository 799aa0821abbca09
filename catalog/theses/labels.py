"""What people see for a thesis's coded values."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from catalog.theses.formats import record

DEGREES: dict[str, Any] = {
    "master": _("Master's"),
    "doctor": _("Doctorate"),
    "habilitation": _("Habilitation (livre-docência)"),
    "specialist": _("Specialisation"),
    "bachelor": _("Bachelor's"),
}
ROLES: dict[str, Any] = {
    record.ADVISOR: _("Advisor"),
    record.COADVISOR: _("Co-advisor"),
    record.CHAIR: _("Committee chair"),
    record.VICE_CHAIR: _("Committee vice-chair"),
    record.MEMBER: _("Committee member"),
}
ACCESS: dict[str, Any] = {record.OPEN: _("Open access"), record.RESTRICTED: _("Restricted access")}
VISIBILITIES: dict[str, Any] = {
    "shown": _("Public"),
    "hidden": _("Not public: restricted"),
    "no-file": _("Not public: no file deposited"),
}
