from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.records.models import Collection

# LexML issues the real numbers. Those made here start well above them.
FIRST_LOCAL_NUMBER = 900_001


class Member(models.Model):
    """What providers and publishers have in common."""

    number = models.BigIntegerField(
        _("LexML number"),
        unique=True,
        blank=True,
        help_text=_("Issued by the LexML team. Leave it empty to get a local one."),
    )
    name = models.CharField(_("name"), max_length=255)
    contact_number = models.BigIntegerField(_("contact's LexML number"), default=0)
    contact_email = models.EmailField(
        _("contact's e-mail"), blank=True, help_text=_("Never shown to the public or harvesters.")
    )

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name or str(self.number)

    @classmethod
    def next_number(cls) -> int:
        """Return the next unused local number."""
        span = (FIRST_LOCAL_NUMBER, 10 * FIRST_LOCAL_NUMBER)
        last = models.Max("number", default=FIRST_LOCAL_NUMBER - 1)
        return cls._default_manager.filter(number__range=span).aggregate(last=last)["last"] + 1


class Provider(Member):
    type = models.CharField(
        _("type"),
        max_length=10,
        default="Provedor",
        choices=[("Provedor", _("provider")), ("Agregador", _("aggregator"))],
    )
    base_url = models.CharField(_("OAI-PMH address"), max_length=500, blank=True)

    class Meta:
        ordering = ["number"]
        verbose_name = _("provider")
        verbose_name_plural = _("providers")


class Publisher(Member):
    acronym = models.CharField(_("acronym"), max_length=25, blank=True)
    provider = models.ForeignKey(
        Provider, models.PROTECT, "publishers", blank=True, verbose_name=_("provider")
    )
    collection = models.OneToOneField(
        Collection,
        models.PROTECT,
        related_name="publisher",
        blank=True,
        verbose_name=_("collection"),
        help_text=_("Holds its records and names its editors. Leave it empty to get a new one."),
    )

    class Meta:
        ordering = ["name", "number"]
        verbose_name = _("publisher")
        verbose_name_plural = _("publishers")
