"""HTML to PDF by WeasyPrint. Free of Django, so that a second process starts quickly."""

import base64
import gc
import io
import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from catalog.errors import Refusal
from catalog.reports.pdf.joined_lines import position_pieces

ASSETS = Path(__file__).resolve().parent / "assets"
NO_PANGO = (
    "A PDF needs the Pango library, which is not installed. Install it with "
    "`sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0` (Debian, Ubuntu), "
    "`sudo dnf install pango` (Fedora) or `brew install pango` (macOS). "
    "Text and JSON Lines work without it."
)
NO_GLYPH = "Some characters print as boxes. Install a font for their script, such as Noto."
_USUAL_GC_THRESHOLD = gc.get_threshold()
_MEASURING_SIZE = 100  # In pixels.
_PICTURE_TYPES = ("data:image/png;base64", "data:image/svg+xml;base64")
_weasyprint_lock = threading.Lock()  # The site has threads, and they share one set of fonts.


class _OnceForMissingGlyphs(logging.Filter):
    """Warns once of missing glyphs, where WeasyPrint would at every occurrence."""

    has_warned = False

    def filter(self, record: logging.LogRecord) -> bool:
        if not str(record.msg).startswith(".notdef"):
            return True
        if self.has_warned:
            return False
        self.has_warned = True
        record.msg = NO_GLYPH
        record.args = ()
        return True


logging.getLogger("weasyprint").addFilter(_OnceForMissingGlyphs())


def load_weasyprint() -> ModuleType:
    """Import WeasyPrint on demand: it is slow to load, and fails without Pango."""
    try:
        # Its own advice would land on standard output, among the results.
        with _weasyprint_lock, redirect_stdout(io.StringIO()):
            return import_module("weasyprint")
    except OSError as error:
        raise Refusal(NO_PANGO) from error


def typeset(html: str) -> bytes:
    """Return the HTML as a PDF."""
    weasyprint = load_weasyprint()
    with _weasyprint_lock:
        stylesheet, fonts = _load_stylesheet_and_fonts(weasyprint)
        document = weasyprint.HTML(string=html, url_fetcher=make_asset_fetcher(weasyprint))
        pdf = document.write_pdf(stylesheets=[stylesheet], font_config=fonts)
        return position_pieces(pdf, html)


def measure_shaped_text(text: str, face: str) -> float:
    """Return the width in ems of text as WeasyPrint would shape it, in whichever fonts it needs."""
    weasyprint = load_weasyprint()
    with _weasyprint_lock:
        sample = _make_sample_box(weasyprint, face)
        layout = sample.pango_layout
        layout.reactivate(sample.style)
        layout.set_text(text)
        line, _ = layout.get_first_line()
        width, _ = import_module("weasyprint.text.line_break").line_size(line, sample.style)
        layout.deactivate()
    return width / _MEASURING_SIZE


@cache
def _make_sample_box(weasyprint: ModuleType, face: str) -> Any:
    """Return a box of text in this face, whose layout can be given other text."""
    stylesheet, fonts = _load_stylesheet_and_fonts(weasyprint)
    html = f'<div class="galley"><p class="{face}" style="font-size: {_MEASURING_SIZE}px">x'
    document = weasyprint.HTML(string=html).render(stylesheets=[stylesheet], font_config=fonts)
    *_, box = document.pages[0]._page_box.descendants()
    return box


def typeset_file(source: Path) -> Path:
    """Replace an HTML file with its PDF, and return the new path."""
    target = source.with_suffix(".pdf")
    target.write_bytes(typeset(source.read_text(encoding="utf-8")))
    source.unlink()
    gc.collect()  # WeasyPrint's boxes refer to one another, and would pile up.
    return target


def raise_gc_threshold() -> None:
    """Collect garbage seldom, in a process that only typesets.

    WeasyPrint's boxes live on until the last page is drawn, so there is little to collect.
    """
    gc.set_threshold(200_000)


@contextmanager
def collect_garbage_seldom() -> Iterator[None]:
    """Raise the threshold while pages are laid out: their many small tuples form no cycles."""
    raise_gc_threshold()
    try:
        yield
    finally:
        gc.set_threshold(*_USUAL_GC_THRESHOLD)


def make_asset_fetcher(weasyprint: ModuleType) -> Any:
    """Return a URL fetcher that serves `assets` and inline pictures, and opens nothing else."""
    assets = {path.as_uri(): path for path in ASSETS.iterdir()}
    urls: Any = weasyprint.urls

    class OwnAssets(urls.URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            kind, _, content = url.partition(",")
            if kind in _PICTURE_TYPES:
                media_type = kind.removeprefix("data:").removesuffix(";base64")
                picture = base64.b64decode(content)
                return urls.URLFetcherResponse(url, picture, {"Content-Type": media_type})
            if url not in assets:
                raise ValueError(f"{url} is not one of the print assets")
            return urls.URLFetcherResponse(url, assets[url].read_bytes())

    return OwnAssets()


@cache
def _load_stylesheet_and_fonts(weasyprint: ModuleType) -> tuple[Any, Any]:
    fonts = import_module("weasyprint.text.fonts").FontConfiguration()
    path = ASSETS / "print.css"
    stylesheet = weasyprint.CSS(
        string=path.read_text(encoding="utf-8"),
        base_url=path.as_uri(),
        font_config=fonts,
        url_fetcher=make_asset_fetcher(weasyprint),
    )
    return stylesheet, fonts
