"""Routes of the compound pages, included in the documents app's own."""

from django.urls import path

from catalog.documents.compounds import views

urlpatterns = [
    path("read-compound/", views.read_compound, name="read_compound"),
    path("formulas-to-mend/", views.list_unread_formulas, name="unread_formulas"),
    path("entry-numbers/", views.number_entries, name="entry_numbers"),
]
