"""Gunicorn's threaded worker, with a pool that a slow upload or download can step out of."""

import queue
import socket
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import suppress
from functools import partial
from typing import Any

from django.db import connections
from gunicorn.workers.gthread import ThreadWorker

from catalog.files.stores.base import DamageError, StoreError
from catalog.files.transfers import STEP_ASIDE

# In each process. Each takes a thread, two file descriptors and about a megabyte.
MOST_TRANSFERS = 200
# A client that moves no byte for this long loses its transfer.
_STALL_SECONDS = 120


class RequestPool(Executor):
    """Runs `size` calls at once, not counting those that have stepped aside."""

    def __init__(self, size: int, most_aside: int = MOST_TRANSFERS) -> None:
        self._calls: queue.SimpleQueue[tuple[Future[Any], Callable[[], Any]]] = queue.SimpleQueue()
        self._room_aside = threading.Semaphore(most_aside)
        self._thread = threading.local()
        for _ in range(size):
            self._add_thread()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        self._calls.put((future, partial(fn, *args, **kwargs)))
        return future

    def step_aside(self) -> bool:
        """Give this thread's place to a new one; it ends with its call. False if too many have."""
        if not self._thread.is_aside:
            if not self._room_aside.acquire(blocking=False):
                return False
            self._add_thread()
            self._thread.is_aside = True
        connections.close_all()
        return True

    def _add_thread(self) -> None:
        # Gunicorn itself waits for the requests in progress before it exits.
        threading.Thread(target=self._work, daemon=True).start()

    def _work(self) -> None:
        self._thread.is_aside = False
        while not self._thread.is_aside:
            future, call = self._calls.get()
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(call())
                except BaseException as failure:
                    future.set_exception(failure)
        self._room_aside.release()
        connections.close_all()


class TransferWorker(ThreadWorker):
    def get_thread_pool(self) -> RequestPool:
        return RequestPool(self.cfg.threads)

    def load_wsgi(self) -> None:
        super().load_wsgi()
        application = self.wsgi  # type: ignore[has-type]

        def offering(environ: dict[str, Any], start_response: Any) -> Any:
            environ[STEP_ASIDE] = partial(self._step_aside, environ["gunicorn.socket"])
            return application(environ, start_response)

        self.wsgi = offering

    def _step_aside(self, client: socket.socket) -> bool:
        client.settimeout(_STALL_SECONDS)
        return self.tpool.step_aside()

    def handle_request(self, req: Any, conn: Any) -> bool:
        """Hang up on a stalled client, and on a download that failed, which the view has logged."""
        try:
            return super().handle_request(req, conn)
        except (TimeoutError, FileNotFoundError, DamageError, StoreError):
            with suppress(OSError):
                conn.sock.shutdown(socket.SHUT_RDWR)
            return False
