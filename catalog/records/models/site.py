"""The site's settings."""

import re
import secrets
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.db.prepared import columns, instance, prepared

# The oai-identifier grammar, narrowed to what the official validator takes.
_DOMAIN = r"\A[a-zA-Z][a-zA-Z0-9-]*(\.[a-zA-Z][a-zA-Z0-9-]+)+\Z"


def first_repository_identifier() -> str:
    """Choose the default identifier: the public host, or else a random name.

    Two new catalogs thus never give out the same identifiers.
    """
    host = urlsplit(settings.ACERVO_BASE_URL).hostname or ""
    return host if re.match(_DOMAIN, host) else f"acervo-{secrets.token_hex(3)}.example.org"


def new_signing_key() -> str:
    return secrets.token_hex(32)


class Site(models.Model):
    """The site's settings: one row."""

    name = models.CharField(_("name"), max_length=200, default="Acervo")
    repository_identifier = models.CharField(
        _("repository identifier"),
        max_length=100,
        default=first_repository_identifier,
        validators=[RegexValidator(_DOMAIN, _("Use a domain name, such as camara.example.org."))],
        help_text=_(
            "A domain name of yours. It is part of the identifier of each new record; "
            "existing records keep theirs."
        ),
    )
    public_address = models.URLField(
        _("public address"),
        blank=True,
        validators=[RegexValidator(r"\Ahttps?://[^\s?#@]+\Z")],
        help_text=_(
            "Where people reach this site, such as https://acervo.example.org. Harvesters are "
            "given the addresses of files under it. ACERVO_BASE_URL, if it is set, replaces it."
        ),
    )
    contact_email = models.EmailField(
        _("contact address"),
        default="admin@example.org",
        help_text=_("Public: harvesters write here when something goes wrong."),
    )
    lists_errors = models.BooleanField(
        _("answer ListErrors"),
        default=False,
        help_text=_(
            "The LexML Kit's extra OAI verb. It shows anyone the identifiers of rejected records, "
            "and why they were rejected."
        ),
    )
    # In the database, so that every node accepts the same resumption tokens.
    signing_key = models.CharField(max_length=64, default=new_signing_key, editable=False)

    class Meta:
        verbose_name = _("site settings")
        verbose_name_plural = _("site settings")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def load(cls) -> "Site":
        """Return the settings, creating them on first use."""
        for row in _stored():
            return instance(cls, columns(cls), row)
        return cls.objects.get_or_create(pk=1)[0]


@prepared
def _stored() -> models.QuerySet[Site, Any]:
    return Site.objects.filter(pk=1).values_list()
