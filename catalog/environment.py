"""What the settings take from the environment and from the data folder."""

import os
import secrets
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
from django.core.exceptions import ImproperlyConfigured


def home() -> Path:
    folder = Path(os.environ.get("ACERVO_HOME") or "acervo-data").expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as failure:
        raise ImproperlyConfigured(
            f"ACERVO_HOME: cannot use {folder} as the data folder ({failure.strerror})."
        ) from None
    return folder


def secret_key(folder: Path) -> str:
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
    parts = urlsplit(url)
    if url and (parts.scheme not in ("http", "https") or not parts.hostname):
        raise ImproperlyConfigured(
            f"ACERVO_BASE_URL: “{url}” is not an address such as https://acervo.example.org."
        )
    return url


def positive_number(name: str, default: int) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not (text.isascii() and text.isdigit() and int(text)):
        raise ImproperlyConfigured(f"{name}: “{text}” is not a whole number above zero.")
    return int(text)


def database(folder: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL", "").strip()
    config: dict[str, Any] = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": str(folder / "catalog.sqlite3"),
    }
    if url:
        if not url.startswith(("postgres", "sqlite:")):
            raise ImproperlyConfigured("DATABASE_URL must start with postgresql:// or sqlite://.")
        try:
            config = dict(dj_database_url.parse(url))
        except ValueError:
            raise ImproperlyConfigured(
                "DATABASE_URL is not of the form postgresql://user:password@host:port/name. "
                "Percent-encode special characters in the password."
            ) from None
    if config["ENGINE"].endswith("sqlite3"):
        config["OPTIONS"] = {
            # Taking the write lock at BEGIN lets writers queue instead of failing halfway.
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; "
            "PRAGMA cache_size=-32000",
        }
    return config | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
