"""Every address of the site, from the URL resolver: a new page is walked without being listed."""

import itertools
import re
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from urllib.parse import quote

from django.contrib import admin
from django.db import models, transaction
from django.test import Client
from django.urls import Resolver404, URLResolver, get_resolver, resolve
from django.utils import timezone
from django.utils.regex_helper import normalize

from catalog.records.kinds import all_kinds

# Parameters that name no row.
WORDS = ("law", "en", "bib", "json", "records")


@dataclass(frozen=True)
class Route:
    template: str
    names: tuple
    view: object
    pattern: str

    @property
    def is_admin(self):
        return self.template.startswith("/admin/")

    @property
    def model(self):
        """Whose admin it belongs to, if any."""
        for model in admin.site._registry:
            if self.template.startswith(f"/admin/{model._meta.label_lower.replace('.', '/')}/"):
                return model
        return None

    def addresses(self, values):
        """With each combination of the values that leads here."""
        for chosen in itertools.product(dict.fromkeys(map(str, values)), repeat=len(self.names)):
            path = self.template % dict(zip(self.names, chosen, strict=True))
            with suppress(Resolver404):
                if resolve(path).func is self.view:
                    yield quote(path, safe="/:;,@")


def all_routes(patterns=None, prefix=""):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        pattern = prefix + each.pattern.regex.pattern.removeprefix("^")
        if isinstance(each, URLResolver):
            yield from all_routes(each.url_patterns, pattern)
        else:
            for template, names in normalize(pattern):
                yield Route(f"/{template}", tuple(names), each.callback, pattern)


def _listed(route):
    """What names the first entry of the REST list that the route belongs to."""
    answer = Client().get(route.template.partition("%(")[0])
    first = (answer.json().get("results") or [{}])[0] if answer.status_code == 200 else {}
    return [first[name] for name in ("id", "identifier", *route.names) if name in first]


def all_addresses(records, rows):
    """Each route for these records; an admin's routes for its model's row in `rows`."""
    names = [*(r.pk for r in records), records[0].key, records[0].identifier]
    found = {}
    for route in all_routes():
        values = [rows[route.model].pk] if route.model in rows else [*names, *WORDS]
        if route.template.startswith("/api/") and route.names:
            values = _listed(route) or values
        fitting = list(itertools.islice(route.addresses(values), 2 if route.is_admin else 8))
        # A parameter may be one of a few words, which the pattern lists.
        for address in fitting or route.addresses(re.findall(r"\w+", route.pattern)):
            found[address] = route
    return found


def row_of_each_admin(records, collection, user, text):
    """The records, and a row of every other model in the admin. Those made here hold the text."""
    rows = {kind.model: r for kind in all_kinds() for r in records if r.kind == kind.name}
    related = {type(collection): collection, type(user): user}
    for model in admin.site._registry.keys() - rows.keys():
        row = related.get(model) or model._base_manager.order_by("pk").first()
        rows[model] = row or _made(model, related, text)
    return rows


def _made(model, related, text):
    values = {}
    for field in model._meta.concrete_fields:
        if field.is_relation:
            other = field.related_model
            values[field.name] = related.get(other) or other._base_manager.order_by("pk").first()
        elif field.has_default() or field.null or field.auto_created:
            continue
        elif field.choices:
            values[field.name] = field.choices[0][0]
        elif isinstance(field, models.CharField | models.TextField):
            values[field.name] = text[: field.max_length]
        elif isinstance(field, models.DateField):
            values[field.name] = timezone.now()
        elif isinstance(field, models.JSONField):
            values[field.name] = {}
        elif isinstance(field, models.IntegerField):
            values[field.name] = 1
    return model._base_manager.create(**values)


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def body_of(response):
    """Reads a streamed answer too."""
    if not hasattr(response, "whole"):
        response.whole = b"".join(response) if response.streaming else response.content
    return response.whole
