"""Finding the manual's files, and rendering its Markdown."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from django.utils.safestring import SafeString, mark_safe
from django.utils.text import slugify

from indexer.config.paths import ASSETS_DIR

MANUAL_FOLDER = ASSETS_DIR / "docs"
INDEX = "README.md"


@dataclass(frozen=True)
class ManualPage:
    title: str
    html: SafeString
    anchors: list[str]
    links: list[str]


@cache
def list_files() -> dict[str, Path]:
    """Return the manual's pages and images, by their paths within it."""
    files = {}
    for path in MANUAL_FOLDER.rglob("*"):
        if path.suffix in (".md", ".png"):
            files[path.relative_to(MANUAL_FOLDER).as_posix()] = path
    return files


@cache
def render_page(path: Path) -> ManualPage:
    """Render one Markdown file. Its headings get the anchors that a code host gives them."""
    from markdown_it import MarkdownIt  # Here, because commands never need it.

    markdown = MarkdownIt("commonmark").enable("table")
    tokens = markdown.parse(path.read_text(encoding="utf-8"))
    headings = []
    links = []
    for position, token in enumerate(tokens):
        if token.type == "heading_open":
            headings.append(tokens[position + 1].content)
            token.attrSet("id", slugify(headings[-1]))
        for child in token.children or []:
            if address := child.attrGet("href") or child.attrGet("src"):
                links.append(str(address))
    html = markdown.renderer.render(tokens, markdown.options, {})
    # What scrolls sideways on a phone must be reachable by keyboard.
    html = html.replace("<pre>", '<pre tabindex="0">')
    html = html.replace("<table>", '<div class="table-container" tabindex="0"><table>')
    html = html.replace("</table>", "</table></div>")
    anchors = [slugify(heading) for heading in headings]
    return ManualPage(headings[0], mark_safe(html), anchors, links)
