"""Named locks across every process of a catalog. One that dies lets go of its locks."""

import hashlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.db import DEFAULT_DB_ALIAS, connection, connections
from filelock import FileLock, Timeout


@contextmanager
def exclusive(name: str, wait: bool = True) -> Iterator[bool]:
    """Gives whether the lock was got, which it always is after waiting."""
    key = int.from_bytes(hashlib.blake2b(name.encode(), digest_size=7).digest())
    with (_advisory if connection.vendor == "postgresql" else _file)(key, wait) as got:
        yield got


def lock_folder() -> Path:
    """Beside the SQLite file, which nodes with different data folders may share."""
    return Path(f"{connection.settings_dict['NAME']}-locks")


@contextmanager
def _advisory(key: int, wait: bool) -> Iterator[bool]:
    # A connection of its own, which the work under the lock cannot close or roll back.
    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as own, own.cursor() as cursor:
        cursor.execute(f"SELECT pg_{'' if wait else 'try_'}advisory_lock(%s)", [key])
        yield wait or cursor.fetchone()[0]


@contextmanager
def _file(key: int, wait: bool) -> Iterator[bool]:
    lock_folder().mkdir(exist_ok=True)
    lock = FileLock(lock_folder() / f"{key:x}")
    try:
        lock.acquire(blocking=wait)
    except Timeout:
        yield False
        return
    try:
        yield True
    finally:
        lock.release()
