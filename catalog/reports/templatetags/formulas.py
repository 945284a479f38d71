from django import template

from catalog.documents.compounds.showing import formula_html

register = template.Library()
register.filter("subscripted", formula_html)
