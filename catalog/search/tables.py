from typing import Any

import django_tables2 as tables

from catalog.documents.models import Document


class ResultTable(tables.Table):
    accession = tables.Column(
        "Number", order_by=("accession_key", "pk"), attrs={"td": {"class": "accession"}}
    )
    title = tables.TemplateColumn(template_name="search/hit.html", order_by=("title", "pk"))
    year = tables.Column(order_by=("year", "pk"), default="")
    type = tables.Column(order_by=("type", "pk"), default="")

    class Meta:
        model = Document
        fields: Any = ("accession", "title", "year", "type")
        attrs = {"class": "results"}
