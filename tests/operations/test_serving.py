"""`acervo serve` as a process: its worker, its signals, its log."""

import os
import signal
import socket
from urllib.parse import urlsplit

import httpx
import pytest

from tests.support.nodes import wait_until
from tests.support.operations import number_of, signed_in

PUBLIC = "https://acervo.example.org"
ENQUEUE = "from tests.support.sample_work import wait_for_file as t; t.enqueue('{}', '{}')"


def is_alive(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


@pytest.mark.exhaustive
def test_a_killed_worker_is_replaced_and_its_task_is_finished(node, tmp_path):
    trace, go = tmp_path / "trace", tmp_path / "go"
    trace.touch()
    node.python(ENQUEUE.format(trace, go))
    node.serve()
    [first] = wait_until(lambda: trace.read_text().split())
    os.kill(int(first), signal.SIGKILL)
    [second] = wait_until(lambda: trace.read_text().split()[1:])
    go.touch()
    wait_until(lambda: number_of(node, "django_tasks_database_dbtaskresult", "status='SUCCESSFUL'"))
    assert node.get("/healthz").json()["worker"] == "ok"
    assert f"The worker (process {first}) died" in node.log.read_text()

    node.server.terminate()
    assert node.server.wait(60) == 0
    assert not is_alive(int(second))


@pytest.mark.any_database
def test_sigterm_lets_a_request_finish_and_the_log_holds_no_secret(new_node):
    node = new_node(ACERVO_LOG_LEVEL="debug").serve()
    with signed_in(node) as client:
        secrets = [client.cookies["sessionid"], (node.home / "secret-key").read_text()]
        client.get("/search?q=a%0A2020-01-01T00:00:00Z ERROR forged&token=abracadabra")
        assert client.get("/search?q=" + "a" * 9000).status_code == 414

    address = urlsplit(node.url)
    with socket.create_connection((address.hostname, address.port), timeout=60) as slow:
        slow.sendall(
            b"POST /oai HTTP/1.1\r\nHost: localhost\r\nContent-Length: 13\r\n"
            b"Expect: 100-continue\r\nContent-Type: application/x-www-form-urlencoded\r\n\r\n"
        )
        assert b"100 Continue" in slow.recv(100)
        node.server.terminate()
        with pytest.raises(httpx.TransportError):
            wait_until(lambda: not httpx.get(f"{node.url}/healthz", timeout=1, trust_env=False))
        slow.sendall(b"verb=Identify")
        assert b"<repositoryName>" in slow.makefile("rb").read()
    assert node.server.wait(60) == 0

    log = node.log.read_text().partition("is at http")[2]
    assert "admin signed in from 127.0.0.1" in log and "127.0.0.1 POST /oai 200" in log
    assert [
        each for each in (*secrets, node.password, "abracadabra", "\n2020") if each in log
    ] == []


@pytest.mark.any_database
def test_a_public_site_passes_the_deployment_check_and_trusts_only_its_proxy(new_node):
    node = new_node(ACERVO_BASE_URL=PUBLIC, ACERVO_TRUSTED_PROXIES="127.0.0.1")
    assert "no issues" in node.run("check", "--deploy", "--fail-level", "WARNING").stdout
    node.serve()
    assert node.password is None
    password = (node.home / "first-password").read_text().strip()
    assert password not in node.log.read_text()

    def proxied(method, path, scheme="https", host="acervo.example.org", headers=None, **more):
        headers = {"Host": host, "X-Forwarded-Proto": scheme} | (headers or {})
        return httpx.request(method, node.url + path, headers=headers, trust_env=False, **more)

    assert proxied("GET", "/search?q=a", "http").headers["Location"] == f"{PUBLIC}/search?q=a"
    assert proxied("GET", "/", host="elsewhere.example.org").status_code == 400
    assert proxied("GET", "/healthz", "http", host="10.0.0.7").status_code == 200
    assert f"<baseURL>{PUBLIC}/oai<" in node.get("/oai", verb="Identify").text
    form = proxied("GET", "/admin/login/")
    assert "max-age=" in form.headers["Strict-Transport-Security"]
    token = form.cookies["csrftoken"]
    answer = proxied(
        "POST",
        "/admin/login/?next=/admin/",
        headers={"Origin": PUBLIC, "Cookie": f"csrftoken={token}"},
        data={"username": "admin", "password": password, "csrfmiddlewaretoken": token},
    )
    assert answer.status_code == 302
    assert all("Secure" in cookie for cookie in answer.headers.get_list("Set-Cookie"))
