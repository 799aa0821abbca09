from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.formats.lexml import vocabulary
from catalog.publishers.models import Publisher


class ProfileRule(models.Model):
    publisher = models.ForeignKey(Publisher, models.CASCADE, "rules", verbose_name=_("publisher"))
    locality = models.CharField(_("locality"), max_length=500)
    authority = models.CharField(_("authority"), max_length=500)
    type = models.CharField(_("type"), max_length=500)
    scope = models.CharField(
        _("permits"),
        max_length=1,
        default="T",
        choices=[
            ("T", _("documents and relationships")),
            ("D", _("documents only")),
            ("R", _("relationships only")),
        ],
    )

    class Meta:
        ordering = ["pk"]
        verbose_name = _("profile rule")
        verbose_name_plural = _("profile rules")

    def __str__(self) -> str:
        return f"{self.locality}:{self.authority}:{self.type}"


class Term(models.Model):
    """Adds to the built-in vocabulary, or replaces its term with the same key."""

    scheme = models.CharField(
        _("vocabulary"),
        max_length=20,
        choices=[
            (vocabulary.LOCALITY, _("locality")),
            (vocabulary.AUTHORITY, _("authority")),
            (vocabulary.TYPE, _("type")),
            (vocabulary.NICKNAME, _("nickname")),
            (vocabulary.EVENT, _("event")),
            (vocabulary.LANGUAGE, _("language")),
            (vocabulary.CONTENT_TYPE, _("content type")),
        ],
    )
    key = models.CharField(
        _("key"),
        max_length=500,
        help_text=_("As in a URN, such as br;bahia;feira.santana. For a nickname, the act's URN."),
    )
    label = models.TextField(_("label"))
    synonyms = models.TextField(_("synonyms"), blank=True, help_text=_("One a line."))
    facet_path = models.TextField(_("portal facet"), blank=True)
    changed = models.DateTimeField(auto_now=True, db_index=True)

    class Meta:
        ordering = ["scheme", "key"]
        verbose_name = _("vocabulary term")
        verbose_name_plural = _("vocabulary terms")
        constraints = [models.UniqueConstraint(fields=["scheme", "key"], name="one_term")]

    def __str__(self) -> str:
        return self.label

    @property
    def is_only_searched(self) -> bool:
        return self.scheme == vocabulary.NICKNAME

    def as_term(self) -> vocabulary.Term:
        synonyms = tuple(filter(None, map(str.strip, self.synonyms.splitlines())))
        return vocabulary.Term(self.scheme, self.key, self.label, synonyms, self.facet_path)
