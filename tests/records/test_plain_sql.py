import pytest

from catalog.records.models import Collection
from catalog.records.plain_sql import prepared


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
