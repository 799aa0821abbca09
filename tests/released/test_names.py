"""Every name of version 0.1.0 still imports, and takes the calls that it took."""

import importlib
import inspect
import sys
from functools import reduce
from pathlib import Path
from unittest import mock

import pytest
from django import forms
from django.contrib import admin
from django_tasks_db.models import DBTaskResult

from catalog import released_names
from catalog.comics.admin.forms import ComicForm
from catalog.comics.formats.record import ComicRecord
from catalog.comics.kind import ComicKind
from catalog.comics.models import Comic
from catalog.formats.citations.finding import find_citations
from catalog.formats.problems import InputError
from catalog.formats.urn import Urn
from catalog.operations.queue import run_next_task
from catalog.records import jobs
from catalog.records.kinds import kind_named
from catalog.records.models import Collection
from catalog.records.write import publishing
from tests.support import sample_work
from tests.support.admin_forms import save

pytestmark = pytest.mark.filterwarnings("ignore:.* is now :DeprecationWarning")


def released():
    """Read the list: module → [(name, parameters or None)]."""
    modules = {}
    for line in Path(__file__).with_name("0.1.0.txt").read_text().splitlines():
        if line.startswith(" "):
            name, called, parameters = line.strip(" )").partition("(")
            modules[next(reversed(modules))].append((name, parameters.split() if called else None))
        elif not line.startswith("#"):
            modules[line] = []
    return modules


def check_calls(function, parameters):
    """Raise TypeError unless the function takes these parameters, by position and by name."""
    signature = inspect.signature(function)
    present = list(signature.parameters.values())
    if present and present[0].name == "self":
        signature = signature.replace(parameters=present[1:])
    names = [each.rstrip("=") for each in parameters]
    ordered = [n for n in (names[: names.index("*")] if "*" in names else names) if n != "/"]
    unnamed = names[: names.index("/")] if "/" in names else []
    named = [n for n in names if n not in ("*", "/", *unnamed)]
    signature.bind(*unnamed, **dict.fromkeys(named))
    signature.bind(*unnamed, **{n: None for n in named if n in parameters})
    bound = signature.bind_partial(*ordered).arguments
    if moved := [n for n in ordered if n not in unnamed and bound.get(n, n) != n]:
        raise TypeError(f"{moved} changed position")
    if not any(p.kind is p.VAR_POSITIONAL for p in present) and {*ordered} - {*unnamed, *bound}:
        raise TypeError("a parameter changed position")


def test_every_name_imports_and_takes_its_calls():
    modules, broken = released(), []
    assert ("publish", ["submissions", "origin"]) in modules["catalog.records.publishing"]
    for module, names in modules.items():
        imported = importlib.import_module(module)
        for name, parameters in names:
            try:
                found = reduce(getattr, name.split("."), imported)
                if parameters is not None:
                    # A task stands for its function.
                    check_calls(getattr(found, "func", found), parameters)
            except (AttributeError, TypeError) as failure:
                broken.append(f"{module}.{name}: {failure}")
    assert not broken, "Add to catalog/released_names.py, or keep the call:\n" + "\n".join(broken)


@pytest.mark.parametrize(
    "changed",
    [
        lambda first, other=0: None,
        lambda second, first=0: None,
        lambda first, second: None,
        lambda first, new=0, second=0: None,
        lambda first, *, second=0: None,
        lambda first, /, second=0: None,
    ],
)
def test_the_check_sees_a_changed_signature(changed):
    check_calls(lambda first, second=0, new=0: None, ["first", "second="])
    with pytest.raises(TypeError):
        check_calls(changed, ["first", "second="])


def test_every_alias_leads_somewhere():
    for old in released_names.MOVED:
        importlib.import_module(old)
    for module, names in released_names.RENAMED.items():
        for name in names:
            getattr(importlib.import_module(module), name)


def test_a_moved_module_is_the_present_one_and_warns_its_importer():
    sys.modules.pop("catalog.records.publishing", None)
    with pytest.warns(DeprecationWarning, match="is now catalog.records.write.publishing") as said:
        from catalog.records.publishing import publish
    assert publish is publishing.publish
    assert said[0].filename == __file__


def test_a_renamed_function_warns_its_importer():
    with pytest.warns(DeprecationWarning, match=r"rehearse is now .*\.dry_run") as said:
        from catalog.records.write.publishing import rehearse
    assert rehearse is publishing.dry_run
    assert said[0].filename == __file__


def test_a_patch_under_the_old_name_takes_effect_and_is_undone():
    before = jobs.updaters
    with mock.patch("catalog.records.hooks.followers", []):
        assert jobs.updaters == [] != before
    assert jobs.updaters is before
    with pytest.MonkeyPatch.context() as patches:
        patches.setattr("catalog.records.hooks.followers", [])
        patches.setattr("catalog.records.hooks.followers", [print])
        assert jobs.updaters == [print]
    assert jobs.updaters is before


def test_a_kinds_methods_take_their_old_keywords_and_an_explicit_self():
    kind, comic = kind_named("comic"), ComicRecord(title="Pererê", number="1")
    assert kind.key(content=comic) == ComicKind.key(kind, comic) == kind.key(comic) != ""
    described = list(kind.curation.describe(comic))
    with pytest.warns(DeprecationWarning, match="Kind.describe is now Kind.curation.describe"):
        assert list(kind.describe(content=comic)) == described != []
    assert list(ComicKind.describe(kind, comic)) == described
    with pytest.raises(TypeError):
        kind.key(contents=comic)


def test_a_citations_context_may_be_text():
    context = "urn:lex:br;ba;feira.santana:municipal:lei:2002;2368"
    [found] = find_citations("Altera a Lei 2135/00.", context)
    assert str(found.urn) == "urn:lex:br;bahia;feira.santana:municipal:lei:2000;2135"
    assert [found] == find_citations("Altera a Lei 2135/00.", Urn.read(context)[0])
    with pytest.raises(InputError) as refusal:
        find_citations("Altera a Lei 2135/00.", "Feira de Santana")
    assert refusal.value.problem.code == "urn-invalid"


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("path", "arguments"),
    [
        ("catalog.imports.tasks.import_upload", [1, "en"]),
        ("catalog.imports.tasks.undo_upload", [1, "en"]),
        ("oai.tasks.harvest_now", [1, True, 0]),
    ],
)
def test_the_worker_runs_each_task_as_the_release_stored_it(path, arguments):
    sample_work.fail.enqueue()
    DBTaskResult.objects.update(task_path=path, args_kwargs={"args": arguments, "kwargs": {}})
    assert run_next_task()
    task = DBTaskResult.objects.get()
    assert task.status == "SUCCESSFUL", task.traceback


@pytest.mark.django_db(transaction=True)
def test_the_worker_runs_a_task_whose_module_has_moved(monkeypatch, tmp_path):
    monkeypatch.setitem(released_names.MOVED, "catalog.old_work", sample_work.__name__)
    sample_work.wait_for_file.enqueue(str(tmp_path / "trace"), str(tmp_path))
    DBTaskResult.objects.update(task_path="catalog.old_work.wait_for_file")
    assert run_next_task()
    assert DBTaskResult.objects.get().return_value == "done"
    del sys.modules["catalog.old_work"]


def test_a_form_keeps_what_its_meta_gives_and_its_own_rehearse(admin_client, monkeypatch):
    rehearsed = []

    class OwnForm(ComicForm):
        class Meta(ComicForm.Meta):
            widgets = ComicForm.Meta.widgets | {"title": forms.Textarea({"class": "own"})}
            help_texts = {"title": "As on the spine."}

        @staticmethod
        def rehearse(form):
            rehearsed.append(form.cleaned_data["title"])
            ComicForm.rehearse(form)

    monkeypatch.setattr(admin.site.get_model_admin(Comic), "form", OwnForm)
    shelf = Collection.objects.create(slug="gibis", name="Gibis")
    opened = admin_client.get("/admin/comics/comic/add/")
    assert 'class="own"' in opened.text and "As on the spine." in opened.text
    typed = {"title": "Pererê", "publishers": "O Cruzeiro", "date": "1960", "languages": "por"}
    save(admin_client, "/admin/comics/comic/add/", typed | {"collection": shelf.pk}, opened)
    assert rehearsed == [Comic.objects.get().data.title] == ["Pererê"]
