"""Reads scanned pages with Tesseract, where it is installed with Portuguese."""

import io
import os
import re
import subprocess

from PIL import Image

LANGUAGE = "por"
_BROKEN_WORD = re.compile(r"(?<=[^\W\d_])-\n+(?=[a-zà-ú])")


def is_installed() -> bool:
    try:
        listed = subprocess.run(["tesseract", "--list-langs"], capture_output=True, timeout=30)
    except (OSError, subprocess.TimeoutExpired):
        return False
    return LANGUAGE.encode() in listed.stdout.split()


def recognise(image: Image.Image) -> str:
    """Return the words in a picture. Raises CalledProcessError if Tesseract fails."""
    # Tesseract never parses an uploaded file: it gets bare pixels.
    pixels = io.BytesIO()
    image.convert("L").save(pixels, "PPM")
    read = subprocess.run(
        ["tesseract", "stdin", "stdout", "-l", LANGUAGE],
        input=pixels.getvalue(),
        capture_output=True,
        check=True,
        # One core is left for the server.
        env=os.environ | {"OMP_THREAD_LIMIT": "1"},
    )
    return _BROKEN_WORD.sub("", read.stdout.decode(errors="replace"))
