"""Template tags that show compounds in the pages of other apps."""

from typing import Any

from django import template

from catalog.chemistry.structures import toolkit
from catalog.documents.compounds.models import Compound
from catalog.documents.models import Document

register = template.Library()
STRUCTURES_PER_HIT = 3


@register.inclusion_tag("documents/compounds/hit.html")
def hit_structures(document: Document) -> dict[str, Any]:
    """Draw a hit's first structures. Prefetch `compounds` to save a query for each hit."""
    drawable: list[Compound] = []
    for compound in document.compounds.all():
        if toolkit.can_draw(compound.smiles):
            drawable.append(compound)
    more = max(len(drawable) - STRUCTURES_PER_HIT, 0)
    return {"compounds": drawable[:STRUCTURES_PER_HIT], "more": more}
