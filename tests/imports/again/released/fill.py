"""Makes `catalog.jsonl`: a backup of what version 0.1.0 stored from these sheets, with edits.

Run it in this folder with that version, on an empty catalog: `acervo shell < fill.py`.
"""

import gzip
from contextlib import suppress
from pathlib import Path

from catalog.records.publishing import publish_one
from catalog.records.rejections import submission_of
from django.contrib.auth.models import User
from django.core.management import call_command
from msgspec.structs import replace

from catalog.formats.lexml.record import Text
from catalog.records import curation
from catalog.records.models import Record, Rejection, Site
from catalog.records.submissions import Origin, Submission

Site.objects.update(repository_identifier="earlier.example.org", signing_key="")
User.objects.all().delete()
for name in ("bills", "laws", "comics"):
    with suppress(SystemExit):
        call_command("import", f"{name}.csv", "--collection", name, "--extend-profile")
call_command("import", "theses.csv", "--kind", "thesis")

first, second, third, _ = Record.objects.filter(collection__slug="laws").order_by("pk")
for record, changes in (
    (first, {"texts": (Text("Ementa", "Cria a escola rural."),)}),
    (third, {"urn": third.data.urn.replace("2002", "2020")}),
):
    content = replace(record.data, **changes)
    publish_one(Submission("law", content, identifier=record.identifier), Origin("admin"))
curation.withdraw([second], Origin("admin"))

# As the admin's form mends them.
mendings = [{"urn": first.data.urn.replace("01-02;1", "02-28;5")}, {"publishers": ("Sol",)}]
for entry, changes in zip(Rejection.objects.order_by("pk"), mendings, strict=True):
    content = replace(submission_of(entry).content, **changes)
    mended = Submission(entry.kind, content, collection=entry.collection, always_new=True)
    publish_one(mended, Origin("admin", keep_rejections=False))
Rejection.objects.update(state="mended")

backup = Path("catalog.backup")
call_command("backup", str(backup))
Path("catalog.jsonl").write_bytes(gzip.decompress(backup.read_bytes()))
backup.unlink()
