"""Sends requests to a provider, politely, with limits on retries, time and size."""

import datetime
import threading
import time
import zlib
from contextlib import suppress
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from functools import cache
from importlib.metadata import version
from urllib.parse import quote, urlencode

import httpx

from catalog.formats.problems import InputError
from oai.harvester.answers import Answer, read_answer
from oai.harvester.repairs import cut_short

_REDIRECTS = 5
_GZIP = b"\x1f\x8b"
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
# Failures that may pass by themselves.
PASSING = ("unreachable", "too-slow", "server-error", "response-incomplete", "not-oai")


@dataclass(frozen=True)
class Patience:
    """Limits on a request's retries, waits, time and size."""

    attempts: int = 5
    # In seconds. The pause doubles after each failure.
    pause: float = 1
    silence: float = 120
    answer: float = 600
    longest_wait: float = 900
    # How often one request may be told to wait.
    waits: int = 10
    # In bytes, as sent and again once decompressed.
    size: int = 64 << 20


USUAL = Patience()
# For a person waiting at a form.
BRIEF = Patience(attempts=1, silence=10, answer=10, longest_wait=5, waits=1)

# Loading the certificate authorities takes longer than a small harvest.
_tls_context = cache(httpx.create_ssl_context)


def _now() -> datetime.datetime:
    return datetime.datetime.now(datetime.UTC).replace(microsecond=0)


def _http_date(text: str) -> datetime.datetime | None:
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=datetime.UTC)


def _seconds_asked(response: httpx.Response) -> int | None:
    text = response.headers.get("Retry-After", "").strip()
    if text.isascii() and text.isdigit():
        return int(text[:9])
    if until := _http_date(text):
        now = _http_date(response.headers.get("Date", "")) or _now()
        return max(0, int((until - now).total_seconds()))
    return None


class Client:
    def __init__(self, url: str, contact: str, patience: Patience | None = None) -> None:
        self.url, self.patience = url, patience or USUAL
        self._closed = threading.Event()
        self._http = httpx.Client(
            headers={
                "User-Agent": f"Acervo/{version('acervo')} (OAI-PMH harvester)",
                "From": quote(contact, safe="@+"),
                "Accept": "text/xml, application/xml, */*;q=0.1",
                "Accept-Encoding": "gzip, deflate",
            },
            timeout=httpx.Timeout(self.patience.silence, connect=min(15, self.patience.silence)),
            verify=_tls_context(),
            trust_env=httpx.URL(url).host not in _LOOPBACK,
        )

    def close(self) -> None:
        self._closed.set()
        self._http.close()

    def ask(self, verb: str, arguments: dict[str, str] | None = None, attempts: int = 0) -> Answer:
        """Send a request, retrying passing failures. Raises InputError if no answer can be had.

        A protocol error is an answer.
        """
        given = {name: value for name, value in (arguments or {}).items() if value}
        query = urlencode({"verb": verb} | given, quote_via=quote)
        patience, failures, waits = self.patience, 0, 0
        while True:
            try:
                return self._answer(query)
            except InputError as failure:
                if failure.problem.code == "throttled":
                    waits, pause = waits + 1, float(failure.problem.values["seconds"])
                    give_up = waits > patience.waits or pause > patience.longest_wait
                else:
                    failures, pause = failures + 1, patience.pause * 2**failures
                    allowed = min(attempts or patience.attempts, patience.attempts)
                    give_up = failure.problem.code not in PASSING or failures >= allowed
                if give_up or self._closed.wait(pause):
                    raise

    def _answer(self, query: str) -> Answer:
        asked = _now()
        try:
            response, data = self._fetch(query)
        except httpx.TimeoutException:
            raise self._too_slow() from None
        except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as failure:
            raise InputError(
                "unreachable",
                "The connection to the provider failed: {cause}.",
                cause=str(failure).rstrip(".") or type(failure).__name__,
            ) from None
        sent = _http_date(response.headers.get("Date", "")) or asked
        status = response.status_code
        if response.is_success:
            return read_answer(data, sent)
        if status in (429, 503) and (seconds := _seconds_asked(response)) is not None:
            raise InputError(
                "throttled",
                "The provider keeps this harvester waiting; it last asked for {seconds} seconds.",
                seconds=seconds,
            )
        # Zenodo sends protocol errors with status 422, others with 400 or 404.
        with suppress(InputError):
            if (answer := read_answer(data, sent)).errors:
                return answer
        raise _http_failure(status)

    def _fetch(self, query: str) -> tuple[httpx.Response, bytes]:
        deadline = time.monotonic() + self.patience.answer
        url = httpx.URL(f"{self.url}{'&' if '?' in self.url else '?'}{query}")
        for _ in range(_REDIRECTS + 1):
            with self._http.stream("GET", url) as response:
                if not response.has_redirect_location:
                    return response, self._read(response, deadline)
                target = url.join(response.headers["Location"])
            if target.host.removeprefix("www.") != url.host.removeprefix("www."):
                break
            url = target if "verb" in target.params else target.copy_merge_params(url.params)
        raise InputError(
            "redirected",
            "The provider sends requests on to {address}. If it has moved there, change the "
            "source's address.",
            address=target.copy_with(query=None),
        )

    def _read(self, response: httpx.Response, deadline: float) -> bytes:
        data = bytearray()
        for chunk in response.iter_raw():
            data += chunk
            self._check_size(data)
            if time.monotonic() > deadline:
                raise self._too_slow()
        body = bytes(data)
        if "deflate" in response.headers.get("Content-Encoding", "") and body[:1] != b"<":
            # With or without zlib's wrapper, as servers differ.
            body = self._inflated(body, 15 if body[:1] == b"x" else -15)
        # By content: gzip comes unlabelled, labelled but absent, and applied twice.
        for _ in range(2):
            if body.startswith(_GZIP):
                body = self._inflated(body, 31)
        return body

    def _inflated(self, data: bytes, window: int) -> bytes:
        try:
            body = zlib.decompressobj(window).decompress(data, self.patience.size + 1)
        except zlib.error:
            raise cut_short() from None
        self._check_size(body)
        return body

    def _check_size(self, data: bytes | bytearray) -> None:
        if len(data) > self.patience.size:
            raise InputError(
                "response-too-large",
                "An answer is larger than {limit} MB. Ask the provider for smaller pages.",
                limit=self.patience.size >> 20,
            )

    def _too_slow(self) -> InputError:
        return InputError("too-slow", "The provider took too long to answer.")


def _http_failure(status: int) -> InputError:
    if status in (401, 403):
        return InputError(
            "access-refused",
            "The provider refuses access (HTTP {status}). Ask its administrator to admit this "
            "harvester.",
            status=status,
        )
    if status >= 500 or status in (408, 429):
        return InputError("server-error", "The provider failed with HTTP {status}.", status=status)
    return InputError(
        "http-error", "The provider answered HTTP {status}. Check the address.", status=status
    )
