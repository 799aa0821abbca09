"""Calling the REST API from inside the test process."""

import json

from django.contrib.auth import get_user_model
from django.test import Client

from catalog.api.models import Token


class Caller:
    """Paths are under /api/v1/. `status` is what the answer must have."""

    def __init__(self, user=None):
        self.user = user
        self.key = user and Token(user=user).issue()
        self.client = Client(headers={"Authorization": f"Bearer {self.key}"} if user else {})

    def send(self, method, path, body=None, status=200, headers=None, **query):
        url = path if path.startswith("http") else f"/api/v1/{path}"
        content = body if isinstance(body, bytes) else "" if body is None else json.dumps(body)
        self.response = self.client.generic(
            method, url, content, "application/json", headers=headers, query_params=query
        )
        assert self.response.status_code == status, self.response.content
        return self.response.json() if self.response.content else None

    def get(self, path, status=200, **options):
        return self.send("GET", path, status=status, **options)

    def post(self, path, body, status=201, **options):
        return self.send("POST", path, body, status, **options)

    def put(self, path, body, status=200, **options):
        return self.send("PUT", path, body, status, **options)

    def patch(self, path, body, status=200, **options):
        return self.send("PATCH", path, body, status, **options)

    def delete(self, path, status=204, **options):
        return self.send("DELETE", path, status=status, **options)

    def all(self, path, **query):
        page = self.get(path, **query)
        results = page["results"]
        while page["next"]:
            page = self.get(page["next"])
            results += page["results"]
        return results


def editor(*collections):
    users = get_user_model().objects
    user = users.create_user(f"program{users.count()}", is_staff=True)
    user.collections.set(collections)
    return Caller(user)


def administrator():
    users = get_user_model().objects
    return Caller(users.create_superuser(f"program{users.count()}"))


def faults(answer):
    return [(p["field"], p["code"]) for p in answer["problems"] if p["severity"] == "error"]
