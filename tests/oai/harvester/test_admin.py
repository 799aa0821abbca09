import pytest
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from catalog.records import jobs
from oai.models import Source
from tests.support.catalog import law, published
from tests.support.providers import Item, Reply, dc, live, name

LIST = "/admin/oai/source/"


def page_of(source):
    return f"{LIST}{source.pk}/change/"


def press(client, source, *button):
    answer = client.post(f"{LIST}{source.pk}/harvest/", dict.fromkeys(button, ""))
    # As the worker would; it cannot run inside the test's transaction.
    for queued in DBTaskResult.objects.all():
        queued.task.call(*queued.args_kwargs["args"])
        queued.delete()
    return answer


@pytest.fixture
def source(acervo, provider):
    acervo("harvest", provider.url)
    return Source.objects.get()


def test_pasting_an_address_is_enough(admin_client, provider):
    form = {"url": f"{provider.url}?verb=ListSets", "interval": 60}
    page = admin_client.post(f"{LIST}add/", form, follow=True).text
    assert "Fonte Única" in page and "oai@source.example.org" in page and "oai_dc" in page
    assert Source.objects.get().url == provider.url
    next(job for job in jobs.scheduled if job.name == "harvest").run()
    assert len(live()) == 25
    assert "already the source" in admin_client.post(f"{LIST}add/", form).text


def test_a_wrong_address_is_explained_at_the_form(admin_client, provider):
    provider.fault = lambda arguments, text: "<script>alert(1)</script>"
    page = admin_client.post(f"{LIST}add/", {"url": provider.url, "interval": 60}).text
    assert "not OAI-PMH" in page and "<script>alert" not in page
    assert not Source.objects.exists()


def test_harvest_now_and_the_history(admin_client, provider, source):
    provider.items[name(1)] = Item(dc("Edited"), provider.now)
    provider.items[name(2)] = Item(dc(""), provider.now)
    press(admin_client, source)
    assert [each.counts for each in source.harvests.all()] == [
        {"updated": 1, "rejected": 1},
        {"created": 25},
    ]
    page = admin_client.get(page_of(source)).text
    assert "no Dublin Core value" in page and '<rect class="rejected"' in page
    queue = f"/admin/records/rejection/?collection__id__exact={source.collection_id}"
    assert queue in page and name(2) in admin_client.get(queue).text


def test_a_failure_asks_for_attention(admin_client, provider, source):
    assert "last harvest failed" not in admin_client.get("/admin/").text
    provider.fault = lambda arguments, text: Reply("", 403)
    press(admin_client, source)
    assert "last harvest failed" in admin_client.get("/admin/").text
    assert "Fonte Única" in admin_client.get(f"{LIST}?state__exact=failed").text
    assert "HTTP 403" in admin_client.get(page_of(source)).text


def test_confirming_covers_only_as_many_as_were_shown(admin_client, provider, source):
    for n in range(5):
        del provider.items[name(n)]
    press(admin_client, source, "full")
    assert "Withdraw the 5 missing records" in admin_client.get(page_of(source)).text
    del provider.items[name(5)]
    press(admin_client, source, "confirm")
    assert len(live()) == 25
    press(admin_client, source, "confirm")
    assert len(live()) == 19


def test_only_a_superuser_sets_the_address(editor_of, source, new_provider):
    editor, other = editor_of(source.collection), new_provider()
    form = {"url": other.url, "interval": 5, "full_every": 0, "overlap": 60}
    assert editor.post(page_of(source), form).status_code == 302
    assert editor.post(f"{LIST}add/", form).status_code == 403
    changed = Source.objects.get()
    assert (changed.url, changed.interval, other.requests) == (source.url, 5, [])
    assert changed.due <= timezone.now()
    assert press(editor, source).status_code == 302
    stranger = editor_of(published(law())[0].collection)
    assert press(stranger, source).status_code == stranger.get(LIST).status_code == 403
    assert source.harvests.count() == 2


def test_a_provider_that_moved_keeps_its_records(admin_client, source, new_provider):
    moved = new_provider(26)
    form = {"url": moved.url, "interval": 0, "full_every": 7, "overlap": 60}
    assert admin_client.post(page_of(source), form).status_code == 302
    press(admin_client, source)
    assert source.harvests.first().counts == {"unchanged": 25, "created": 1}


def test_removing_a_source_leaves_its_records(admin_client, source):
    assert "stay published" in admin_client.get(f"{LIST}{source.pk}/delete/").text
    admin_client.post(f"{LIST}{source.pk}/delete/", {"post": "yes"})
    assert (Source.objects.count(), len(live())) == (0, 25)
