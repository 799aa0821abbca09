"""What the settings take from the environment and from the data folder."""

import ipaddress
import os
import re
import secrets
import tempfile
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

_SHORTEST_SECRET = 50
_STORES = "catalog.files.stores"
_LOG_LEVELS = ("debug", "info", "warning", "error")


def _list(name: str) -> list[str]:
    return os.environ.get(name, "").replace(",", " ").split()


def home() -> Path:
    folder = Path(os.environ.get("ACERVO_HOME") or "acervo-data").expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as failure:
        raise ImproperlyConfigured(
            f"ACERVO_HOME: cannot use {folder} as the data folder ({failure.strerror})."
        ) from None
    return folder


def spool(folder: Path) -> Path:
    """Make the folder where uploads wait. The system's may be small, or held in memory."""
    path = folder / "spool"
    path.mkdir(exist_ok=True)
    return path


def file_store(folder: Path) -> dict[str, Any]:
    """Return the entry of STORAGES for attached files. No message repeats a possible password."""
    url = os.environ.get("ACERVO_FILES_URL", "").strip()
    if not url or url.startswith("file:///"):
        location = Path(unquote(url.removeprefix("file://"))) if url else folder / "files"
        return {"BACKEND": f"{_STORES}.folder.FolderStore", "OPTIONS": {"location": location}}
    found = re.fullmatch(r"s3://([\w.-]+)((?:/[^/\s?#@\\]+)*)/?", url)
    if not found or {".", ".."} & set(found[2].split("/")):
        raise ImproperlyConfigured(
            "ACERVO_FILES_URL is not of the form s3://bucket/prefix or file:///folder. Keys go in "
            "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, and the server in AWS_ENDPOINT_URL."
        )
    if not (find_spec("storages") and find_spec("boto3")):
        raise ImproperlyConfigured(
            "ACERVO_FILES_URL: S3 needs the `s3` extra. In Acervo's checkout, run "
            "`pip install -c constraints.txt '.[s3]'`."
        )
    options = {"bucket_name": found[1], "location": found[2].strip("/")}
    # Boto reads only AWS_DEFAULT_REGION, and Amazon's other tools prefer this one.
    options["region_name"] = os.environ.get("AWS_REGION") or None
    return {"BACKEND": f"{_STORES}.bucket.BucketStore", "OPTIONS": options}


def secret_key(folder: Path) -> str:
    if shared := os.environ.get("ACERVO_SECRET_KEY", "").strip():
        if len(shared) < _SHORTEST_SECRET:
            raise ImproperlyConfigured(
                f"ACERVO_SECRET_KEY must have at least {_SHORTEST_SECRET} characters. "
                "`openssl rand -hex 32` makes one."
            )
        return shared
    path = folder / "secret-key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            try:
                # A link appears whole or not at all, so processes that start together agree.
                os.link(draft.name, path)
            except FileExistsError:
                pass
            except OSError:
                path.touch(mode=0o600)
                path.write_text(Path(draft.name).read_text())
    return path.read_text().strip()


def base_url() -> str:
    url = os.environ.get("ACERVO_BASE_URL", "").strip().rstrip("/")
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if "@" in url:
        raise ImproperlyConfigured("ACERVO_BASE_URL is public, so it cannot hold a user's name.")
    if url and (not usable or re.search(r"[\s?#]", url)):
        raise ImproperlyConfigured(
            f"ACERVO_BASE_URL: “{url}” is not an address such as https://acervo.example.org."
        )
    return url


def allowed_hosts(public_address: str) -> list[str]:
    """Any name, until the operator gives one."""
    names = _list("ACERVO_ALLOWED_HOSTS")
    for name in names:
        if not re.fullmatch(r"\*|[\w.-]+|\[[0-9a-fA-F:.]+\]", name):
            raise ImproperlyConfigured(
                f"ACERVO_ALLOWED_HOSTS: “{name}” is not a host name. Leave out scheme and port."
            )
    if host := urlsplit(public_address).hostname:
        names.append(f"[{host}]" if ":" in host else host)
    return [*names, "localhost", "127.0.0.1", "[::1]"] if names else ["*"]


def trusted_proxies() -> list[ipaddress.IPv4Network | ipaddress.IPv6Network]:
    try:
        return [ipaddress.ip_network(each, False) for each in _list("ACERVO_TRUSTED_PROXIES")]
    except ValueError as failure:
        raise ImproperlyConfigured(f"ACERVO_TRUSTED_PROXIES: {failure}.") from None


def log_level() -> str:
    level = os.environ.get("ACERVO_LOG_LEVEL", "").strip().lower() or "warning"
    if level not in _LOG_LEVELS:
        raise ImproperlyConfigured(
            f"ACERVO_LOG_LEVEL: “{level}” is not one of {', '.join(_LOG_LEVELS)}."
        )
    return level.upper()


def switch(name: str) -> bool:
    """Read a variable that is off unless it is set."""
    text = os.environ.get(name, "").strip().lower()
    if text not in ("", "0", "false", "1", "true"):
        raise ImproperlyConfigured(f"{name}: “{text}” is not 1, true, 0 or false.")
    return text in ("1", "true")


def positive_number(name: str, default: int) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not (text.isascii() and text.isdigit() and int(text)):
        raise ImproperlyConfigured(f"{name}: “{text}” is not a whole number above zero.")
    return int(text)


def optional_number(name: str) -> int | None:
    return positive_number(name, 1) if os.environ.get(name, "").strip() else None


def databases(folder: Path) -> dict[str, dict[str, Any]]:
    """`default`, then the read replicas."""
    primary: dict[str, Any] = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": str(folder / "catalog.sqlite3"),
    }
    if url := os.environ.get("DATABASE_URL", "").strip():
        primary = _parsed("DATABASE_URL", url)
    found = {"default": primary}
    for number, url in enumerate(os.environ.get("ACERVO_REPLICA_URLS", "").split(), 1):
        found[f"replica-{number}"] = _parsed("ACERVO_REPLICA_URLS", url)
    for alias, config in found.items():
        if config["ENGINE"].endswith("sqlite3"):
            if len(found) > 1:
                raise ImproperlyConfigured("ACERVO_REPLICA_URLS: replicas need PostgreSQL.")
            config["OPTIONS"] = {
                # Taking the write lock at BEGIN lets writers queue instead of failing halfway.
                "transaction_mode": "IMMEDIATE",
                "timeout": 60,
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; "
                "PRAGMA cache_size=-32000; PRAGMA journal_size_limit=256000000",
            }
        else:
            patience = 10 if alias == "default" else 2
            usual = {"connect_timeout": patience, "prepare_threshold": 1}
            config["OPTIONS"] = usual | config.get("OPTIONS", {})
        config |= {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
    return found


def _parsed(name: str, url: str) -> dict[str, Any]:
    """No message repeats the address, which may hold a password."""
    if not url.startswith(("postgres", "sqlite:")):
        raise ImproperlyConfigured(f"{name} must start with postgresql:// or sqlite://.")
    try:
        return dict(dj_database_url.parse(url))
    except ValueError:
        raise ImproperlyConfigured(
            f"{name} is not of the form postgresql://user:password@host:port/name. "
            "Percent-encode special characters in the password."
        ) from None
