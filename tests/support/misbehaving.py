"""Readers that go wrong, to be run in a limited process."""

import os
import signal


def process_id():
    print("what a library prints", flush=True)
    yield os.getpid()


def allocate(size):
    yield len(bytearray(size))


def spin():
    while True:
        pass
    yield


def read_pages(*arguments):
    """The real reader, except that a page that names a signal is answered with it."""
    from catalog.formats.documents import text

    for page in text.read_pages(*arguments):
        if page.text.startswith("SIG"):
            os.kill(os.getpid(), signal.Signals[page.text])
        yield page
