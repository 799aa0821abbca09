"""The fields of a document: the Dublin Core elements. It has no sheet, form or REST route."""

from django.utils.translation import gettext_lazy as _

# In the order of the record page.
ELEMENTS = {
    "title": _("Title"),
    "creator": _("Author"),
    "contributor": _("Contributor"),
    "description": _("Description"),
    "subject": _("Subject"),
    "publisher": _("Publisher"),
    "date": _("Date"),
    "type": _("Type"),
    "format": _("Format"),
    "language": _("Language"),
    "source": _("Source"),
    "relation": _("Related"),
    "coverage": _("Coverage"),
    "rights": _("Rights"),
    "identifier": _("Identifier"),
}
