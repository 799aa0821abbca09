"""Runs the readers of users' files in another process, within limits of memory and time.

A reader that is written in C or Rust cannot be interrupted, and may end its whole process.
"""

import math
import os
import pickle
import resource
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

Item = TypeVar("Item")
_ITEM, _END, _FAILURE = range(3)
# By the clock, a busy machine may take this many times longer than in processor time.
_SLOWEST = 10


def start(module: str, arguments: Sequence[str], **streams: Any) -> "subprocess.Popen[bytes]":
    """Run one of our modules as a program."""
    # The process must import this very copy of the package, installed or not.
    roots = filter(None, (str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")))
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(roots)}
    command = [sys.executable, "-P", "-m", module, *arguments]
    return subprocess.Popen(command, env=environment, **streams)


def _set(limit: int, value: int) -> None:
    hard = resource.getrlimit(limit)[1]
    # Not every system has every limit.
    with suppress(ValueError, OSError):
        if hard == resource.RLIM_INFINITY or value < hard:
            resource.setrlimit(limit, (value, hard))


def limit_memory(size: int) -> None:
    """Let this process have `size` bytes, and leave no core file."""
    _set(resource.RLIMIT_CORE, 0)
    _set(resource.RLIMIT_AS, size)


def limit_time(seconds: int) -> None:
    """End this process once it has used `seconds` more of the processor."""
    _set(resource.RLIMIT_CPU, math.ceil(time.process_time()) + seconds)


class ProcessEndedError(Exception):
    """The process ended in the middle of a call."""

    def __init__(self, status: int) -> None:
        super().__init__(f"the reading process ended with status {status}")
        self.is_over_limit = -status in (signal.SIGXCPU, signal.SIGALRM)
        # By a person, a shutdown or a machine short of memory: the file may not be at fault.
        self.was_stopped = -status in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP, signal.SIGKILL)


class LimitedProcess:
    """One process for many calls. It starts at the first, and again after a call that ended it."""

    def __init__(self, memory: int, seconds: int) -> None:
        self._limits = [str(memory), str(seconds)]
        self._process: subprocess.Popen[bytes] | None = None

    def call(self, generator: Callable[..., Iterator[Item]], *arguments: object) -> Iterator[Item]:
        """Yield what a module's generator function yields there; each item has the time limit.

        Raises what the function raises, or ProcessEndedError.
        """
        if self._process is None:
            pipe = subprocess.PIPE
            self._process = start(__name__, self._limits, stdin=pipe, stdout=pipe)
        process, kind = self._process, _ITEM
        assert process.stdin and process.stdout
        try:
            pickle.dump((generator, arguments), process.stdin)
            process.stdin.flush()
            while kind == _ITEM:
                kind, value = pickle.load(process.stdout)
                if kind == _ITEM:
                    yield value
        except (BrokenPipeError, EOFError, pickle.UnpicklingError):
            raise ProcessEndedError(process.wait()) from None
        finally:
            if kind == _ITEM:
                self.close()
        if kind == _FAILURE:
            raise value

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(BrokenPipeError), process:
                process.kill()


def _answers(generator: Callable[..., Iterator[object]], arguments: Any) -> Iterator[object]:
    try:
        yield from ((_ITEM, item) for item in generator(*arguments))
    except Exception as failure:
        yield _FAILURE, failure
    else:
        yield _END, None


def _serve(memory: int, seconds: int) -> None:
    """Answer calls until the parent closes its end, or dies."""
    limit_memory(memory)
    for number in (signal.SIGINT, signal.SIGPIPE):
        signal.signal(number, signal.SIG_DFL)
    # What a library prints must not get among the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        pending = _answers(*pickle.load(sys.stdin.buffer))
        while True:
            limit_time(seconds)
            signal.alarm(seconds * _SLOWEST)
            answer = next(pending, None)
            signal.alarm(0)
            if answer is None:
                break
            pickle.dump(answer, answers)
            answers.flush()


if __name__ == "__main__":
    _serve(*map(int, sys.argv[1:]))
