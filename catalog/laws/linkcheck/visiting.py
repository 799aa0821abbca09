"""Visits addresses as a polite robot, and only on the public internet."""

import ipaddress
import socket
import ssl
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple
from urllib.robotparser import RobotFileParser

import httpx

from catalog.laws.models import LinkCheck

Verdict = LinkCheck.Verdict
ROBOT = "Acervo"
_MOST_REDIRECTS = 8
_LONGEST_ROBOTS_FILE = 500_000
_LONGEST_PAUSE = 60
# After this many failures in a row to reach a host, its other addresses are not tried.
_PATIENCE = 3
_NAT64 = ipaddress.ip_network("64:ff9b::/96")


class Visit(NamedTuple):
    verdict: str
    reason: str


class _Ended(Exception):
    def __init__(self, verdict: str, reason: str) -> None:
        self.visit = Visit(verdict, reason)


def is_public(address: str) -> bool:
    """Tell whether an IP address is on the public internet, even one wrapped in IPv6."""
    ip = ipaddress.ip_address(address.partition("%")[0])
    if isinstance(ip, ipaddress.IPv6Address):
        if ip in _NAT64:
            return is_public(str(ipaddress.IPv4Address(int(ip) & 0xFFFFFFFF)))
        if inner := ip.ipv4_mapped or ip.sixtofour:
            return is_public(str(inner))
        if ip.is_site_local:
            return False
    return ip.is_global and not (ip.is_multicast or ip.is_reserved)


def addresses_of(host: str) -> list[str]:
    found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    return list(dict.fromkeys(str(each[4][0]) for each in found))


@cache
def _tls() -> ssl.SSLContext:
    return httpx.create_ssl_context()


@dataclass
class _Host:
    lock: threading.Lock = field(default_factory=threading.Lock)
    free_at: float = 0
    pause: float = 0
    failures: int = 0
    given_up: Visit | None = None


@dataclass
class Visitor:
    """Checks addresses. Threads may share one: a host gets a request every `delay` seconds."""

    agent: str = ROBOT
    delay: float = 1.0
    timeout: float = 20.0
    resolve: Callable[[str], list[str]] = addresses_of
    may_reach: Callable[[str], bool] = is_public
    _hosts: dict[str, _Host] = field(default_factory=dict)
    _rules: dict[httpx.URL, RobotFileParser] = field(default_factory=dict)

    def visit(self, address: str) -> Visit:
        """Follow an address through its redirects, and say whether it works."""
        try:
            url = httpx.URL(address)
            for _ in range(_MOST_REDIRECTS + 1):
                if url.scheme not in ("http", "https") or not url.host:
                    return Visit(Verdict.REFUSED, "scheme")
                if not self._robots(url).can_fetch(ROBOT, str(url)):
                    return Visit(Verdict.UNKNOWN, "robots")
                answer = self._ask(url)
                if not answer.has_redirect_location:
                    return self._judge(url, answer.status_code)
                url = url.join(answer.headers["location"])
            return Visit(Verdict.DEAD, "redirects")
        except _Ended as ending:
            return ending.visit
        except (httpx.InvalidURL, ValueError):
            return Visit(Verdict.DEAD, "address")

    def _ask(self, url: httpx.URL) -> httpx.Response:
        with self._request("HEAD", url) as answer:
            if answer.status_code < 400 or answer.status_code == 429:
                return answer
        # Many servers mishandle HEAD. The body is not read.
        with self._request("GET", url) as answer:
            return answer

    def _judge(self, url: httpx.URL, status: int) -> Visit:
        if status < 400:
            return Visit(Verdict.ALIVE, str(status))
        is_withheld = status in (401, 403, 407, 429, 451, 503)
        visit = Visit(Verdict.UNKNOWN if is_withheld else Verdict.DEAD, str(status))
        if status == 429:
            self._hosts[url.host].given_up = visit
        return visit

    def _robots(self, url: httpx.URL) -> RobotFileParser:
        place = url.copy_with(raw_path=b"/robots.txt", fragment=None)
        if place not in self._rules:
            rules = RobotFileParser()
            rules.parse(self._text_at(place).splitlines())
            self._hosts[url.host].pause = min(float(rules.crawl_delay(ROBOT) or 0), _LONGEST_PAUSE)
            self._rules[place] = rules
        return self._rules[place]

    def _text_at(self, url: httpx.URL) -> str:
        body, deadline = b"", time.monotonic() + self.timeout
        with self._request("GET", url) as answer:
            for chunk in answer.iter_raw() if answer.status_code == 200 else ():
                body += chunk
                if len(body) > _LONGEST_ROBOTS_FILE or time.monotonic() > deadline:
                    break
        return body.decode("utf-8-sig", "replace")

    @contextmanager
    def _request(self, method: str, url: httpx.URL) -> Iterator[httpx.Response]:
        host = self._hosts.setdefault(url.host, _Host())
        with host.lock:
            if host.given_up:
                raise _Ended(*host.given_up)
            addresses = self._checked_addresses(url)
            time.sleep(max(host.free_at - time.monotonic(), 0))
            try:
                # A proxy from the environment would look the name up again, unchecked.
                with httpx.Client(verify=_tls(), trust_env=False, timeout=self.timeout) as client:
                    answer = self._send(client, method, url, addresses)
                    try:
                        yield answer
                    finally:
                        answer.close()
                host.failures = 0
            except httpx.HTTPError as failure:
                host.failures += 1
                if host.failures >= _PATIENCE:
                    host.given_up = Visit(Verdict.DEAD, "host")
                raise _Ended(Verdict.DEAD, _name_of(failure)) from None
            finally:
                host.free_at = time.monotonic() + max(self.delay, host.pause)

    def _checked_addresses(self, url: httpx.URL) -> list[str]:
        try:
            addresses = self.resolve(url.raw_host.decode())
        except OSError as failure:
            # A look-up that could not be made says nothing about the name.
            is_ours = failure.errno == socket.EAI_AGAIN
            raise _Ended(Verdict.UNKNOWN if is_ours else Verdict.DEAD, "name") from None
        if not addresses or not all(map(self.may_reach, addresses)):
            raise _Ended(Verdict.REFUSED, "private")
        return addresses

    def _send(
        self, client: httpx.Client, method: str, url: httpx.URL, addresses: list[str]
    ) -> httpx.Response:
        """Send a request to the very IP address that was checked, with no second look-up."""
        headers = {
            "Host": url.netloc.decode(),
            "User-Agent": self.agent,
            "Accept-Encoding": "identity",
        }
        request = client.build_request(
            method,
            url.copy_with(host=addresses[0], userinfo=b""),
            headers=headers,
            extensions={"sni_hostname": url.raw_host.decode()},
        )
        try:
            return client.send(request, stream=True)
        except (httpx.ConnectError, httpx.ConnectTimeout):
            if len(addresses) == 1:
                raise
            return self._send(client, method, url, addresses[1:4])


def _name_of(failure: httpx.HTTPError) -> str:
    if isinstance(failure, httpx.TimeoutException):
        return "timeout"
    return "certificate" if "CERTIFICATE_VERIFY_FAILED" in str(failure) else "connection"
