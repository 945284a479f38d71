"""The library's logo as a picture on a page."""

import base64
import io

from catalog.reports.typesetting.lines import Image


def make_logo_image(png: bytes, max_width: float, max_height: float) -> Image | None:
    """Return the logo as large as fits, or None if the library has none."""
    if not png:
        return None
    from PIL.Image import open as open_picture  # Slow to load, and seldom needed.

    with open_picture(io.BytesIO(png)) as picture:
        width, height = picture.size
    scale = min(max_width / width, max_height / height)
    address = "data:image/png;base64," + base64.b64encode(png).decode()
    return Image(0, width * scale, height * scale, address)
