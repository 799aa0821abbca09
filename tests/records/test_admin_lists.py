"""Every list in the admin, whichever app registers it."""

import pytest
from django.contrib import admin
from django.db import connection
from django.db.models import QuerySet
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from catalog.laws.models import Item, LinkCheck
from catalog.records.models import Collection, Door, Record, Site
from catalog.records.submissions import Origin, Submission
from catalog.records.write import curation
from catalog.records.write.publishing import publish_one
from tests.support.catalog import law, make_publisher, published


def add_twin(row):
    """A row like this one, apart from what must be unique."""
    if isinstance(row, Record):
        twin = Submission(row.kind, row.data, collection=row.collection, identifier="oai:a.b:twin")
        publish_one(twin, Origin(Door.FILE))
        return
    meta, twin = row._meta, type(row)._base_manager.get(pk=row.pk)
    together = {name for each in meta.constraints for name in getattr(each, "fields", ())}
    for field in meta.concrete_fields:
        value = getattr(row, field.attname)
        if field.primary_key and field.is_relation:
            setattr(twin, field.name, add_twin(getattr(row, field.name)))
        elif field.primary_key:
            setattr(twin, field.attname, value[::-1] if type(value) is str else field.get_default())
        elif field.unique and field.related_model is Collection:
            setattr(twin, field.name, Collection.objects.create_named("Twin"))
        elif (field.unique or field.name in together) and not field.is_relation:
            setattr(twin, field.name, value + (1000 if isinstance(value, int) else "2"))
    return QuerySet(type(row)).bulk_create([twin])[0]


def list_of(client, model):
    """How many rows the page shows, and how many queries it took."""
    address = reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
    with CaptureQueriesContext(connection) as made:
        response = client.get(address)
    return len(response.context["cl"].result_list), len(made)


def test_the_queries_of_a_list_do_not_depend_on_its_rows(world, admin_client, monkeypatch):
    monkeypatch.setattr("catalog.profiles.terms._TRUSTED_SECONDS", 1000)
    item = Item.objects.first()
    LinkCheck.objects.update(verdict=LinkCheck.Verdict.DEAD, law=item.law, url=item.url)
    faults = {}
    for model, model_admin in admin.site._registry.items():
        if model is Site:
            continue
        if list_of(admin_client, model)[0] < 2:
            add_twin(world.rows[model])
        rows, queries = list_of(admin_client, model)
        monkeypatch.setattr(model_admin, "list_per_page", 1)
        if rows < 2 or list_of(admin_client, model) != (1, queries):
            faults[model.__name__] = (rows, queries, list_of(admin_client, model))
    assert faults == {}


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ("", 5),
        ("status__exact=live", 4),
        ("status__exact=deleted", 1),
        ("status__exact=deleted&status__exact=live", 5),
        ("status__exact=live&status__exact=deleted", 5),
        ("collection__id__exact={own}", 3),
        ("collection__id__exact={own}&status__exact=live", 2),
        ("number=4", 1),
    ],
)
def test_a_long_list_is_counted_right_from_the_shelves(
    council, admin_client, monkeypatch, query, count
):
    monkeypatch.setattr("catalog.records.admin.record._COUNTED_EXACTLY", 0)
    make_publisher(77, "Outra Câmara")
    first, *_ = published(law(1), law(2), law(3), law(4, publisher=77), law(5, publisher=77))
    curation.withdraw([first], Origin(Door.ADMIN))
    listed = admin_client.get(f"/admin/laws/law/?{query.format(own=first.collection_id)}").context[
        "cl"
    ]
    assert listed.result_count == len(listed.result_list) == count
