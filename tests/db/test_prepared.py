import pytest
from django.db import connection

from catalog.db.prepared import columns, prepared
from catalog.laws.models import Law
from catalog.laws.works import laws_of
from catalog.records.models import Collection
from tests.support.catalog import law, published


@prepared
def named(slugs, apart_from):
    rows = Collection.objects.filter(slug__in=slugs, mirrored=False).exclude(pk=apart_from)
    return rows.order_by("slug").values_list("slug", "name")


def test_each_call_has_its_own_arguments(db):
    a, b, c = (Collection.objects.create(slug=slug, name=f"{slug}%s'") for slug in "abc")
    Collection.objects.create(slug="d", name="d", mirrored=True)
    assert named(["a", "b"], c.pk) == [("a", "a%s'"), ("b", "b%s'")]
    assert named(["c", "b"], b.pk) == [("c", "c%s'")]
    assert named({"a", "d", "' OR 1=1 --"}, b.pk) == [("a", "a%s'")]
    assert named([], a.pk) == []


def test_a_look_up_that_alters_its_argument_is_refused(db):
    starting = prepared(lambda text: Collection.objects.filter(slug__startswith=text).values_list())
    with pytest.raises(TypeError, match="alters an argument"):
        starting("a")


def test_prepared_records_are_those_that_the_orm_loads(council, django_assert_num_queries):
    [stored] = published(law())
    expected = Law.objects.get()
    with django_assert_num_queries(1):
        [found] = laws_of([expected.work, "urn:lex:br:federal:lei:1990;1"])
        owner = found.collection
        values = [getattr(found, name) for name in columns(Law)]
        assert (owner.pk, owner.mirrored) == (stored.collection_id, False)
    assert values == [getattr(expected, name) for name in columns(Law)]
    assert (owner.slug, owner.name) == (expected.collection.slug, expected.collection.name)


def test_a_query_that_postgresql_has_planned_takes_new_values(db):
    for number in range(10):
        Collection.objects.create(slug=f"c{number}", name=str(number))
        assert named([f"c{number}"], 0) == [(f"c{number}", str(number))]
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT statement FROM pg_prepared_statements")
            assert any('"slug" IN ($' in statement for [statement] in cursor.fetchall())
