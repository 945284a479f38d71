"""Routes of the compound pages, included in the documents app's own."""

from django.urls import path

from catalog.documents.compounds import structure_views, views

urlpatterns = [
    path("read-compound/", views.read_compound, name="read_compound"),
    path("offer-structure/", structure_views.offer_structure, name="offer_structure"),
    path("structure.svg", structure_views.preview_structure, name="preview_structure"),
    path(
        "<int:pk>/structures/<int:position>.svg", structure_views.show_structure, name="structure"
    ),
    path("formulas-to-mend/", views.list_unread_formulas, name="unread_formulas"),
    path("entry-numbers/", views.number_entries, name="entry_numbers"),
]
