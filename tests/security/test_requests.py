"""Sign-in limits, proxies, sizes and the content policy."""

import datetime
import logging

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.utils import timezone

from catalog import environment
from catalog.operations import sign_in
from catalog.operations.logs import SafeFormatter
from catalog.operations.models import SignInAttempt
from catalog.operations.proxies import ProxyMiddleware
from tests.support.browser import choose, log_in
from tests.support.nodes import wait_until


def attempt(name="ana", password="wrong", client="192.0.2.1", **headers):
    values = {"username": name, "password": password}
    return Client().post("/admin/login/", values, REMOTE_ADDR=client, **headers)


@pytest.fixture
def ana(db):
    return User.objects.create_user("ana", password="right", is_staff=True)


def test_after_five_wrong_passwords_even_the_right_one_waits(ana):
    forged = [attempt(HTTP_X_FORWARDED_FOR=f"198.51.100.{n}").status_code for n in range(6)]
    assert forged == [200] * 5 + [429]
    refused = attempt(password="right")
    assert (refused.status_code, refused["Retry-After"]) == (429, "900")
    assert attempt(password="right", client="192.0.2.2").status_code == 302
    assert "ana" not in str(list(SignInAttempt.objects.values()))
    SignInAttempt.objects.update(at=timezone.now() - datetime.timedelta(minutes=16))
    assert attempt(password="right").status_code == 302


def test_signing_in_is_not_counted_and_forgives_that_clients_slips(ana):
    for _ in range(3):
        assert [attempt().status_code for _ in range(4)] == [200] * 4
        assert attempt(password="right").status_code == 302


def test_many_names_from_one_network_and_one_name_from_many_are_limited(ana):
    for n in range(sign_in.FROM_CLIENT):
        assert attempt(f"name{n}", client=f"2001:db8::{n}").status_code == 200
    assert attempt("one more", client="2001:db8::ffff").status_code == 429
    for n in range(sign_in.FOR_ACCOUNT):
        assert attempt(client=f"198.51.100.{n}").status_code == 200
    assert attempt(client="203.0.113.1").status_code == 429


@pytest.mark.parametrize(
    ("proxies", "peer", "forwarded", "client", "scheme"),
    [
        ("", "127.0.0.1", "203.0.113.9", "127.0.0.1", "http"),
        ("127.0.0.1", "192.0.2.1", "203.0.113.9", "192.0.2.1", "http"),
        ("127.0.0.1", "127.0.0.1", "198.51.100.6, 203.0.113.9", "203.0.113.9", "https"),
        ("127.0.0.1, 10.0.0.0/8", "", "198.51.100.6,203.0.113.9,10.1.1.1", "203.0.113.9", "https"),
        ("127.0.0.1", "::ffff:127.0.0.1", "nonsense", "127.0.0.1", "https"),
    ],
)
def test_only_a_configured_proxy_is_believed(
    rf, settings, monkeypatch, proxies, peer, forwarded, client, scheme
):
    monkeypatch.setenv("ACERVO_TRUSTED_PROXIES", proxies)
    settings.ACERVO_TRUSTED_PROXIES = environment.trusted_proxies()
    said = {"X-Forwarded-For": forwarded, "X-Forwarded-Proto": "https", "X-Forwarded-Host": "x.org"}
    seen = ProxyMiddleware(lambda request: request)(rf.get("/", REMOTE_ADDR=peer, headers=said))
    assert (seen.META["REMOTE_ADDR"], seen.scheme, seen.get_host().partition(":")[0]) == (
        client,
        scheme,
        "testserver",
    )


def test_a_request_that_is_too_large_is_refused_unread(client, admin_client):
    def post(client, address, size, kind="multipart/form-data; boundary=b"):
        return client.generic("POST", address, "x", kind, CONTENT_LENGTH=str(size))

    refused = post(admin_client, "/admin/imports/upload/add/", 1_000_000_001)
    assert (refused.status_code, "limit is 1000 MB" in refused.text) == (413, True)
    assert post(client, "/admin/imports/upload/add/", 10_000_001).status_code == 413
    refused = post(admin_client, "/api/v1/citations", 10_000_001, "application/json")
    assert (refused.status_code, "limit is 10 MB" in refused.json()["detail"]) == (413, True)
    assert client.generic("POST", "/oai", HTTP_TRANSFER_ENCODING="chunked").status_code == 411
    assert admin_client.post("/admin/imports/upload/add/", {"x": [""] * 10_001}).status_code == 400


def test_a_librarian_may_send_a_file_larger_than_a_form(admin_client, tmp_path):
    (file := tmp_path / "large.csv").write_bytes(b"a" * 11_000_000)
    with file.open("rb") as sent:
        assert admin_client.post("/admin/imports/upload/add/", {"file": sent}).status_code == 200


@pytest.mark.parametrize(
    "text",
    [
        "cannot reach mysql://kit:s3cr3t@db.example.org/lexml",
        "cannot reach postgresql://kit:p@s3cr3t@db.example.org/lexml",
        "host=db password=s3cr3t",
        "GET /api/v1/laws/?a=1&access_token=s3cr3t&b=2",
        "Authorization: Bearer s3cr3t0123456789abcdef",
    ],
)
def test_secrets_are_kept_out_of_messages_and_tracebacks(text):
    failure = (ValueError, ValueError(f"{text}\n2020-01-01 forged \x1b[2J"), None)
    line = SafeFormatter().format(logging.LogRecord("a", 40, "", 1, "%s", (text,), failure))
    assert line.count("***") == 2 and "s3cr3t" not in line
    assert "\n2020" not in line and "\x1b" not in line


@pytest.mark.any_database
@pytest.mark.exhaustive
def test_a_browser_runs_our_pages_under_the_policy_and_nothing_injected(node, page):
    blocked = []
    page.expose_function("blocked", lambda *what: blocked.append(what))
    page.add_init_script(
        "addEventListener('securitypolicyviolation',"
        " e => blocked(location.pathname, e.effectiveDirective))"
    )
    log_in(page, node.serve("--demo"))
    public = ["/", "/search?q=lei", "/records/1", "/resolve?q=lei+8078", "/oai", "/api/docs"]
    for path in [*public, "/admin/laws/law/", "/admin/imports/upload/add/", "/admin/laws/law/add/"]:
        page.goto(node.url + path)
    choose(page, "id_locality", "bras", "Brasil")
    assert blocked == []
    page.evaluate("document.body.insertAdjacentHTML('beforeend', '<img src=/x onerror=ran=1>')")
    wait_until(lambda: page.wait_for_timeout(50) or blocked)
    assert blocked[0][1].startswith("script-src") and page.evaluate("window.ran") is None
