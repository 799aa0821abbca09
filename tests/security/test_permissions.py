"""Every URL, as anonymous, as an editor of another collection and as the owner."""

import json
from urllib.parse import urlencode

import pytest
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client
from lxml import html

from catalog.api.models import Token
from catalog.records.kinds import all_kinds
from catalog.records.models import Collection
from tests.support.operations import everything
from tests.support.routes import all_routes, body_of, undone

pytestmark = pytest.mark.any_database

OPEN_TO_ALL = {"/admin/login/"}
# Reference data, which every editor consults.
SHARED_BY_EDITORS = {"profiles.term"}
BUTTONS = {"post": "yes", "_save": "1", "start": "1"}


def client_of(user):
    client = Client()
    if user:
        client = Client(headers={"Authorization": f"Bearer {Token(user=user).issue()}"})
        client.force_login(user)
    return client


def another_editor():
    """Of a collection that may hold every kind, so that only ownership stands in the way."""
    collection = Collection.objects.create(slug="another", name="Another")
    for relation in Collection._meta.related_objects:
        if relation.one_to_one and (twin := relation.related_model.objects.first()):
            for field in twin._meta.concrete_fields:
                if field.unique and not field.is_relation:
                    value = getattr(twin, field.attname)
                    other = value + 9000 if isinstance(value, int) else value and f"x{value}"
                    setattr(twin, field.attname, other)
            setattr(twin, relation.field.name, collection)
            twin.save(force_insert=True)
    for kind in all_kinds():
        collection.shelves.create(kind=kind.name)
    user = User.objects.create_user("another", is_staff=True)
    user.collections.add(collection)
    return user


def autocompletions():
    for model in apps.get_models():
        for field in model._meta.get_fields():
            if field.concrete and admin.site.is_registered(field.related_model):
                named = {"app_label": model._meta.app_label, "model_name": model._meta.model_name}
                yield "/admin/autocomplete/?" + urlencode(named | {"field_name": field.name})


def writes_to_try(world):
    """What someone with every right would send: each form, each action, each REST change."""
    root = client_of(User.objects.create_superuser("root"))
    for address, route in world.addresses.items():
        if address == "/admin/logout/":
            continue
        page = root.get(address)
        kind = page.headers.get("Content-Type", "") if page.status_code == 200 else ""
        if address.startswith("/api/") and "json" in kind:
            shown = json.loads(body_of(page))
            shown = (shown.get("results") or [shown])[0] if isinstance(shown, dict) else {}
            changed = json.dumps(shown | {"title": "Changed", "name": "Changed"})
            for method in ("POST", "PUT", "PATCH", "DELETE"):
                yield method, address, changed, "application/json"
            continue
        forms = [("", {})]
        for form in html.fromstring(body_of(page)).forms if "html" in kind else ():
            if form.method == "POST" and form.get("id") != "logout-form":
                values = dict(form.form_values())
                values |= {name: "Changed" for name in ("title", "name") if name in values}
                actions = form.xpath(".//select[@name='action']/option/@value")
                chosen = {"_selected_action": world.rows[route.model].pk} if actions else {}
                forms += [(form.action, values | chosen | {"action": a}) for a in actions or [""]]
        for action, values in forms:
            target = action if action and action.startswith("/") else address
            yield "POST", target, urlencode(BUTTONS | values), "application/x-www-form-urlencoded"


def harm_done(client, request, before, world, collections):
    """The models in which the request changed a row, or added one in the owner's name."""
    statements = []

    def noted(execute, statement, *rest):
        statements.append(statement)
        return execute(statement, *rest)

    with undone():
        with connection.execute_wrapper(noted):
            body_of(client.generic(*request))
        if not any(each.startswith(("INSERT", "UPDATE", "DELETE")) for each in statements):
            return []
        after = everything()

    def is_owners(row):
        return row.get("collection_id") in collections or row.get("user_id") == world.owner.pk

    return [
        label
        for label, rows in after.items()
        if rows != before[label]
        and (
            any(row not in rows for row in before[label])
            or any(is_owners(row) for row in rows if row not in before[label])
        )
    ]


def test_the_walk_reaches_every_route(world):
    reached = {route.view for route in world.addresses.values()}
    assert [route.template for route in all_routes() if route.view not in reached] == []


def test_no_one_sees_what_is_anothers(world):
    anonymous, other, owner = map(client_of, (None, another_editor(), world.owner))
    faults, shown_to_owner = [], set()
    for address in [*world.addresses, *autocompletions()]:
        route = world.addresses.get(address)
        answers = {"anonymous": anonymous.get(address), "other": other.get(address)}
        faults += [(who, address) for who, a in answers.items() if world.private in body_of(a)]
        if not address.startswith("/admin/") or address in OPEN_TO_ALL:
            continue
        if not answers["anonymous"].headers.get("Location", "").startswith("/admin/"):
            faults.append(("anonymous let in", address))
        if route and route.names and route.model:
            shared = route.model._meta.label_lower in SHARED_BY_EDITORS
            if answers["other"].status_code == 200 and not shared:
                faults.append(("other let in", address))
        if owner.get(address).status_code == 200:
            shown_to_owner.add(address)
    assert faults == []
    for record in world.records:
        assert {record.admin_url, record.admin_url.replace("change", "history")} <= shown_to_owner
        assert other.get(record.admin_url.replace(f"{record.pk}/change/", "")).status_code == 200


@pytest.mark.exhaustive
def test_no_one_changes_what_is_anothers(world):
    collections = set(Collection.objects.values_list("pk", flat=True))
    anonymous, other, owner = map(client_of, (None, another_editor(), world.owner))
    requests = list(dict.fromkeys(writes_to_try(world)))
    for client in (other, owner):
        # A token's first use of the day is noted.
        client.get("/api/v1/laws/")
    before = everything()
    faults = [
        (who, *request[:2], harm)
        for who, client in {"anonymous": anonymous, "other": other}.items()
        for request in requests
        if (harm := harm_done(client, request, before, world, collections))
    ]
    assert faults == []

    # The same requests are no duds: from the owner they change each kind, by both doors.
    def changes(method, start):
        alike = (each for each in requests if each[0] == method and each[1].startswith(start))
        return any("records.record" in harm_done(owner, r, before, world, ()) for r in alike)

    for record in world.records:
        assert changes("POST", record.admin_url.removesuffix("change/")), record.kind
        if record.handler.viewsets:
            assert changes("DELETE", f"/api/v1/{next(iter(record.handler.viewsets))}/"), record.kind
