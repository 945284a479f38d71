"""HTML to PDF by WeasyPrint. Free of Django, so that a second process starts quickly."""

import gc
import io
import logging
import threading
from contextlib import redirect_stdout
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
_one_at_a_time = threading.Lock()  # The site has threads, and they share one set of fonts.


class _OnceForMissingGlyphs(logging.Filter):
    """WeasyPrint would warn of every character, each time that it is printed."""

    has_warned = False

    def filter(self, record: logging.LogRecord) -> bool:
        if not str(record.msg).startswith(".notdef"):
            return True
        record.msg, record.args = NO_GLYPH, ()
        is_first, self.has_warned = not self.has_warned, True
        return is_first


logging.getLogger("weasyprint").addFilter(_OnceForMissingGlyphs())


def load_weasyprint() -> ModuleType:
    """Imported only for a PDF: it is slow to load, and fails where Pango is missing."""
    try:
        # Its own advice would land on standard output, among the results.
        with _one_at_a_time, redirect_stdout(io.StringIO()):
            return import_module("weasyprint")
    except OSError as error:
        raise Refusal(NO_PANGO) from error


def typeset(html: str) -> bytes:
    weasyprint = load_weasyprint()
    with _one_at_a_time:
        stylesheet, fonts = _house_style(weasyprint)
        document = weasyprint.HTML(string=html, url_fetcher=make_asset_fetcher(weasyprint))
        return position_pieces(
            document.write_pdf(stylesheets=[stylesheet], font_config=fonts), html
        )


def typeset_file(source: Path) -> Path:
    target = source.with_suffix(".pdf")
    target.write_bytes(typeset(source.read_text(encoding="utf-8")))
    source.unlink()
    gc.collect()  # Its boxes refer to one another, and would pile up.
    return target


def raise_gc_threshold() -> None:
    """For a process that only typesets: its boxes live on until the last page is drawn."""
    gc.set_threshold(200_000)


def make_asset_fetcher(weasyprint: ModuleType) -> Any:
    """A fetcher that serves the files in `assets` and opens nothing else."""
    assets = {path.as_uri(): path for path in ASSETS.iterdir()}
    urls: Any = weasyprint.urls

    class OwnAssets(urls.URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url not in assets:
                raise ValueError(f"{url} is not one of the print assets")
            return urls.URLFetcherResponse(url, assets[url].read_bytes())

    return OwnAssets()


@cache
def _house_style(weasyprint: ModuleType) -> tuple[Any, Any]:
    fonts = import_module("weasyprint.text.fonts").FontConfiguration()
    path = ASSETS / "print.css"
    stylesheet = weasyprint.CSS(
        string=path.read_text(encoding="utf-8"),
        base_url=path.as_uri(),
        font_config=fonts,
        url_fetcher=make_asset_fetcher(weasyprint),
    )
    return stylesheet, fonts
