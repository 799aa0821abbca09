"""Keeps a process that only indexes from holding memory that it has freed."""

import ctypes
import platform

# From glibc's malloc.h.
_MMAP_THRESHOLD, _ARENA_MAX = -3, -8
_BYTES_FREED_AT_ONCE = 1_000_000


def give_back_memory() -> None:
    """By default glibc keeps, for each of the engine's threads, the most that it ever merged."""
    if platform.libc_ver()[0] == "glibc":
        set_option = ctypes.CDLL(None).mallopt
        set_option(_ARENA_MAX, 1)
        set_option(_MMAP_THRESHOLD, _BYTES_FREED_AT_ONCE)
