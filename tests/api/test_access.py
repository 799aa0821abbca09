import datetime
import io
import re

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from catalog.api.models import Token
from tests.support.rest import Caller, administrator


def works(client, key, scheme="Bearer"):
    status = client.get("/api/v1/laws/", headers={"Authorization": f"{scheme} {key}"}).status_code
    assert status in (200, 401)
    return status == 200


def everything_stored():
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT * FROM {table}")
            yield repr(cursor.fetchall())


def test_a_token_is_shown_once_stored_hashed_and_revoked_in_the_admin(
    client, editor_of, council, admin_user
):
    own = editor_of(council.collection)
    page = own.post("/admin/api/token/add/", {"name": "Site", "user": admin_user.pk})
    key = re.search(r"acervo_\w{64}", page.text)[0]
    token = Token.objects.get()
    assert token.user == own.user and "no-store" in page["Cache-Control"]
    assert works(client, key) and works(client, key, "token")
    assert key[-40:] not in "".join(everything_stored()) + str(page.cookies)
    assert not works(client, token.digest)
    assert Token.objects.get().last_used
    revoke = {"action": "revoke", "_selected_action": token.pk}
    stranger = editor_of(council.collection)
    assert "Site" not in stranger.get("/admin/api/token/").context["cl"].queryset.values_list(
        "name", flat=True
    )
    stranger.post("/admin/api/token/", revoke)
    assert works(client, key)
    own.post("/admin/api/token/", revoke)
    assert not works(client, key)


def test_a_token_ends_with_its_date_or_its_user(db, client):
    caller = administrator()
    Token.objects.update(expires=datetime.date(2001, 1, 1))
    assert not works(client, caller.key)
    Token.objects.update(expires=datetime.date(2999, 1, 1))
    assert works(client, caller.key)
    caller.user.is_active = False
    caller.user.save()
    assert not works(client, caller.key)


def test_the_command_prints_a_key(admin_user, client):
    output = io.StringIO()
    call_command("token", admin_user.username, stdout=output)
    assert works(client, output.getvalue().strip())
    with pytest.raises(CommandError, match="nobody"):
        call_command("token", "nobody")


def test_callers_are_throttled_apart(db, settings):
    settings.ACERVO_API_RATE, settings.ACERVO_API_TOKEN_RATE = 2, 3
    for caller, allowed in ((Caller(), 2), (administrator(), 3), (administrator(), 3)):
        for _ in range(allowed):
            caller.get("laws/")
        caller.get("laws/", 429, headers={"X-Forwarded-For": "192.0.2.1"})
        assert 1 <= int(caller.response["Retry-After"]) <= 60


def test_other_sites_may_read_and_not_write(db, client):
    origin = {"Origin": "https://elsewhere.example.org"}
    assert client.get("/api/v1/laws/", headers=origin)["Access-Control-Allow-Origin"] == "*"
    asking = origin | {"Access-Control-Request-Method": "PUT"}
    allowed = client.options("/api/v1/laws/1/", headers=asking)
    assert "PUT" not in allowed["Access-Control-Allow-Methods"]
    assert "authorization" not in allowed["Access-Control-Allow-Headers"]
    assert "Access-Control-Allow-Origin" not in client.get("/admin/login/", headers=origin)
