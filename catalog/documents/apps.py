from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class DocumentsConfig(AppConfig):
    name = "catalog.documents"
    verbose_name = _("Other documents")

    def ready(self) -> None:
        from catalog.documents.kind import DocumentKind
        from catalog.records.kinds import register

        register(DocumentKind())
