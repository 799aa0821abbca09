"""Named locks across every process of a catalog. One that dies lets go of its locks."""

import hashlib
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from django.db import DEFAULT_DB_ALIAS, connection, connections
from filelock import FileLock, Timeout


@contextmanager
def exclusive(name: str, wait: bool = True) -> Iterator[bool]:
    """Hold the named lock. Yields whether it was acquired, which with `wait` it always is."""
    with (_advisory if connection.vendor == "postgresql" else _file)(_key(name), wait) as got:
        yield got


def forget(name: str) -> None:
    """Remove the file of a lock that guards nothing any more."""
    if connection.vendor == "sqlite":
        _path(_key(name)).unlink(missing_ok=True)


def _key(name: str) -> int:
    return int.from_bytes(hashlib.blake2b(name.encode(), digest_size=7).digest())


def _path(key: int) -> Path:
    """Return a lock's file, beside the SQLite file: nodes with other data folders may share it."""
    return Path(f"{connection.settings_dict['NAME']}-locks", f"{key:x}")


@contextmanager
def _advisory(key: int, wait: bool) -> Iterator[bool]:
    # A connection of its own, which the work under the lock cannot close or roll back.
    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as own, own.cursor() as cursor:
        cursor.execute(f"SELECT pg_{'' if wait else 'try_'}advisory_lock(%s)", [key])
        yield wait or cursor.fetchone()[0]


@contextmanager
def _file(key: int, wait: bool) -> Iterator[bool]:
    _path(key).parent.mkdir(exist_ok=True)
    lock = FileLock(_path(key))
    with ExitStack() as held:
        with suppress(Timeout):
            held.enter_context(lock.acquire(blocking=wait))
        yield lock.is_locked
