"""django-oai-pmh, which needs PostgreSQL. Run as a script, it loads the records."""

import os
import sqlite3

import dj_database_url
from django.conf import settings
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.urls import include, path

settings.configure(
    SECRET_KEY="benchmark",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    INSTALLED_APPS=["django.contrib.postgres", "django_oai_pmh"],
    DATABASES={"default": dj_database_url.config(conn_max_age=600)},
    TEMPLATES=[
        {
            "BACKEND": "django.template.backends.django.DjangoTemplates",
            "APP_DIRS": True,
            "OPTIONS": {"context_processors": ["django.template.context_processors.request"]},
        }
    ],
    OAI_PMH={
        "REPOSITORY_NAME": "Baseline",
        "BASE_URL": "http://127.0.0.1/oai",
        "NUM_PER_PAGE": int(os.environ["ACERVO_OAI_PAGE_SIZE"]),
    },
)
application = get_wsgi_application()
urlpatterns = [path("oai", include("django_oai_pmh.urls"))]


def load():
    from django.db import connection
    from django_oai_pmh.models import Header, MetadataFormat, Set, XMLRecord

    call_command("migrate", verbosity=0)
    form, _ = MetadataFormat.objects.get_or_create(prefix="oai_dc")
    source = sqlite3.connect(os.environ["BENCH_RECORDS"])
    specs = source.execute("SELECT DISTINCT spec FROM record")
    sets = {spec: Set.objects.create(spec=spec, name=spec) for (spec,) in specs}
    rows = source.execute("SELECT identifier, spec, xml FROM record")
    formats, members = Header.metadata_formats.through, Header.sets.through
    while batch := rows.fetchmany(5000):
        headers = Header.objects.bulk_create(Header(identifier=row[0]) for row in batch)
        pairs = list(zip(headers, batch, strict=True))
        formats.objects.bulk_create(formats(header=h, metadataformat=form) for h in headers)
        members.objects.bulk_create(members(header=h, set=sets[row[1]]) for h, row in pairs)
        XMLRecord.objects.bulk_create(
            XMLRecord(header=h, metadata_prefix=form, xml_metadata=row[2]) for h, row in pairs
        )
    connection.cursor().execute("ANALYZE")


if __name__ == "__main__":
    load()
