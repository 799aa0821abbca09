"""Gives what was imported before rows were remembered a base to merge from."""

import json
from collections import defaultdict
from typing import Any

from django.db import migrations
from django.db.models import Max

from catalog.db.bulk import batches
from catalog.records.kinds import kind_named, kind_names
from catalog.records.write.cleaning import short_key
from catalog.records.write.sources.memory import source_name

_CHANGES = ("created", "updated", "restored")


def remember_revisions(apps: Any, editor: Any) -> None:
    """A record's last imported revision stands for its row."""
    revisions = apps.get_model("records", "Revision").objects
    rows = apps.get_model("records", "SourceRow")
    undone = apps.get_model("imports", "Upload").objects.filter(state="undone").values("run")
    imported = revisions.filter(door="file", action__in=_CHANGES).exclude(run__in=undone)
    records = apps.get_model("records", "Record").objects.filter(
        collection__mirrored=False, kind__in=kind_names()
    )
    for ids in batches(list(records.values_list("pk", flat=True)), 1000):
        last = imported.filter(record__in=ids).values("record").annotate(last=Max("sequence"))
        rows.objects.bulk_create(
            rows(
                record=revision.record,
                source=source_name(revision.note),
                run=revision.run,
                key=revision.record.key
                if revision.content == revision.record.content
                else _key(revision.record.kind, revision.content),
                sequence=revision.sequence,
                inherited=True,
            )
            for revision in revisions.filter(pk__in=last.values("last")).select_related("record")
        )


def _key(kind_name: str, content: str) -> str:
    kind = kind_named(kind_name)
    return short_key(kind.key(kind.decode(content)))


def remember_mended_rows(apps: Any, editor: Any) -> None:
    """Nothing tied a mended row to its record, so look among the records made by hand since."""
    rows = apps.get_model("records", "SourceRow").objects
    creations = apps.get_model("records", "Revision").objects.filter(
        door="admin", action="created", record__source_rows=None, record__kind__in=kind_names()
    )
    by_trait = defaultdict(list)
    for revision in creations.select_related("record").iterator():
        record, kind = revision.record, kind_named(revision.record.kind)
        for trait in enumerate(kind.comparison.traits(kind.decode(revision.content))):
            if trait[1]:
                by_trait[record.collection_id, record.kind, trait].append(revision)
    mended = apps.get_model("records", "Rejection").objects.filter(
        state="mended", door="file", identifier="", kind__in=kind_names()
    )
    taken = set()
    for rejection in mended.iterator() if by_trait else ():
        kind, text = kind_named(rejection.kind), json.loads(rejection.submission).get("content")
        if not text:
            continue
        read, shared = kind.decode(text), defaultdict[Any, int](int)
        for trait in enumerate(kind.comparison.traits(read)):
            for revision in by_trait.get((rejection.collection_id, kind.name, trait), ()):
                shared[revision] += 1
        for revision in sorted(shared, key=lambda each: (-shared[each], each.pk)):
            # The mending may have changed one trait. In a copy, that would be another issue.
            slack = 1 if shared[revision] > 2 and not kind.repeats_are_copies else 0
            is_free = revision.pk not in taken and revision.at >= rejection.received
            if is_free and kind.comparison.distance(read, kind.decode(revision.content)) <= slack:
                taken.add(revision.pk)
                rows.create(
                    record=revision.record,
                    source=source_name(rejection.file),
                    run=rejection.run,
                    key=_key(kind.name, text),
                    sequence=revision.sequence,
                    content=text,
                    inherited=True,
                    mended=rejection.fingerprint,
                )
                break


def remember_defaults(apps: Any, editor: Any) -> None:
    """The admin offered the defaults of a collection's last upload."""
    uploads = apps.get_model("imports", "Upload").objects.filter(state__in=["done", "undone"])
    last = {(each.collection_id, each.kind): each.defaults for each in uploads.order_by("pk")}
    defaults = apps.get_model("imports", "Default")
    defaults.objects.bulk_create(
        defaults(collection_id=collection, kind=kind, field=field, value=value)
        for (collection, kind), values in last.items()
        for field, value in values.items()
        if field != "year"
    )


class Migration(migrations.Migration):
    dependencies = [("imports", "0002_defaults_and_choices"), ("records", "0002_source_rows")]

    operations = [
        migrations.RunPython(step, migrations.RunPython.noop)
        for step in (remember_revisions, remember_mended_rows, remember_defaults)
    ]
