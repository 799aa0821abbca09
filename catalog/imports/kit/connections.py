"""Read-only connections to the three kinds of database that a Kit may have."""

import sqlite3
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit

import psycopg

from catalog.formats.problems import InputError

_SECONDS_TO_CONNECT, _SECONDS_TO_ANSWER = 15, 300
_ENGINES = {
    "postgres": "postgresql",
    "postgresql": "postgresql",
    "mysql": "mysql",
    "mariadb": "mysql",
    "sqlite": "sqlite",
}
_POSTGRES_OPTIONS = ("host", "port", "options", "sslmode", "sslrootcert", "sslcert", "sslkey")
_MYSQL_OPTIONS = ("unix_socket", "ssl_ca", "ssl_cert", "ssl_key")


@dataclass(frozen=True)
class Address:
    engine: str
    # Or the SQLite file.
    database: str
    host: str = ""
    port: int | None = None
    user: str = ""
    password: str = field(default="", repr=False)
    options: dict[str, str] = field(default_factory=dict, repr=False)

    def __str__(self) -> str:
        """Return the address as a URL with no credentials."""
        port = f":{self.port}" if self.port not in (None, 5432, 3306) else ""
        return f"{self.engine}://{self.host}{port}/{self.database}"


def read_address(url: str) -> Address:
    """Parse a database URL, the JDBC form of the Kit's settings, or a SQLite file's path."""
    url = url.strip().removeprefix("jdbc:")
    try:
        if url.startswith("sqlite:") or ("://" not in url and Path(url).is_file()):
            return Address("sqlite", str(_sqlite_file(url).resolve()))
        parts = urlsplit(url)
        options = dict(parse_qsl(parts.query))
        user, password = options.pop("user", ""), options.pop("password", "")
        address = Address(
            _ENGINES[parts.scheme.partition("+")[0]],
            unquote(parts.path[1:]),
            unquote(parts.hostname or ""),
            parts.port,
            unquote(parts.username or "") or user,
            unquote(parts.password or "") or password,
            options,
        )
        # An `@` left over is part of a password that was not percent-encoded.
        if (
            address.database
            and "@" not in parts.path + parts.fragment
            and str(address).isprintable()
        ):
            return address
    except (KeyError, ValueError, OSError):
        pass
    raise InputError(
        "kit-address",
        "Give the Kit's database as postgresql://user:password@host/name, mysql://… or "
        "sqlite:///file. Percent-encode special characters in the password.",
    )


def _sqlite_file(url: str) -> Path:
    """Find a URL's file. `sqlite:///a` is relative by convention, but people also mean `/a`."""
    name = unquote(url.removeprefix("sqlite:").removeprefix("///").removeprefix("//"))
    name = name if url.startswith("sqlite:") else url
    rooted = Path("/", name)
    return rooted if rooted.is_file() and not Path(name).is_file() else Path(name)


def driver(address: Address) -> Any:
    """Return the DB-API module for an address. Raises InputError if it is not installed."""
    if address.engine != "mysql":
        return sqlite3 if address.engine == "sqlite" else psycopg
    try:
        import pymysql
    except ImportError:
        raise InputError(
            "kit-driver", "MySQL and MariaDB need a driver: pip install PyMySQL."
        ) from None
    return pymysql


def connect(address: Address) -> Any:
    """Open a read-only connection.

    Each statement is its own transaction, so the agency's programs never wait for long.
    """
    if address.engine == "sqlite":
        uri = f"{Path(address.database).as_uri()}?mode=ro"
        lite = sqlite3.connect(uri, uri=True, timeout=_SECONDS_TO_ANSWER, isolation_level=None)
        # Programs store text in whatever encoding they have.
        lite.text_factory = bytes
        return lite
    given = {name: getattr(address, name) for name in ("host", "port", "user", "password")}
    known = _MYSQL_OPTIONS if address.engine == "mysql" else _POSTGRES_OPTIONS
    given |= {name: value for name, value in address.options.items() if name in known}
    given = {name: value for name, value in given.items() if value}
    given |= {"autocommit": True, "connect_timeout": _SECONDS_TO_CONNECT}
    if address.engine == "mysql":
        return driver(address).connect(
            database=address.database,
            charset="utf8mb4",
            read_timeout=_SECONDS_TO_ANSWER,
            init_command="SET SESSION TRANSACTION READ ONLY",
            **given,
        )
    connection = psycopg.connect(dbname=address.database, **given)
    connection.execute("SET default_transaction_read_only = on")
    connection.execute(f"SET statement_timeout = {_SECONDS_TO_ANSWER * 1000}")
    if schema := address.options.get("currentSchema"):
        connection.execute("SELECT set_config('search_path', %s, false)", [schema])
    return connection
