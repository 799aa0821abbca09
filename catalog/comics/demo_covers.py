"""Draws the covers of the demo's invented series."""

import io
from functools import cache

from msgspec.structs import replace

from catalog.files.storage import store
from catalog.formats.attachments import COVER, Attachment

TITLE = "Capivara Lunar"
# Sky and ground.
_COLOURS = [
    ("#1b2a5c", "#2f8f83"),
    ("#7a2048", "#e0803c"),
    ("#0f4c4a", "#86b049"),
    ("#3d2673", "#c85a8e"),
    ("#a8431c", "#dfa92c"),
    ("#24485c", "#9db8c4"),
    ("#2b2140", "#7f6fd0"),
]
_LIGHT, _FUR, _DARK = "#fff3cf", "#b07a45", "#3a2414"


@cache
def _drawn(number: int) -> bytes:
    # Imported here, so that only the demo pays for it.
    from PIL import Image, ImageDraw

    sky, ground = _COLOURS[(number - 1) % len(_COLOURS)]
    picture = Image.new("RGB", (600, 900), sky)
    draw = ImageDraw.Draw(picture)
    for star in range(1, 40):
        draw.circle((star**2 * 37 * number % 600, 280 + star * 97 % 400), 2 + star % 3, _LIGHT)
    draw.circle((90 + number * 60, 420), 60 + number * 8, _LIGHT)
    draw.ellipse((-200, 700, 800, 1200), ground)
    for leg in (150, 310):
        draw.rounded_rectangle((leg, 680, leg + 50, 780), 18, _FUR)
    draw.rounded_rectangle((110, 550, 400, 730), 90, _FUR)
    draw.rounded_rectangle((320, 500, 500, 620), 45, _FUR)
    for centre, radius in (((345, 503), 17), ((410, 540), 8), ((482, 545), 11)):
        draw.circle(centre, radius, _DARK)
    draw.circle((415, 555), 118, outline="white", width=6)
    for line, word in enumerate(TITLE.upper().split()):
        place = (300, 85 + line * 110)
        draw.text(place, word, _LIGHT, anchor="mm", font_size=108, stroke_width=3)
    draw.circle((525, 825), 52, _LIGHT)
    draw.text((525, 825), str(number), _DARK, anchor="mm", font_size=72, stroke_width=2)
    draw.text((30, 860), "AMOSTRA", _DARK, anchor="lm", font_size=32)
    saved = io.BytesIO()
    picture.save(saved, "JPEG", quality=85)
    return saved.getvalue()


def demo_cover(number: int) -> Attachment:
    return replace(store(io.BytesIO(_drawn(number)), f"capa-{number}.jpg", []), role=COVER)
