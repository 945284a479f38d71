from django.urls import path

from catalog.search.views import builder, bulk_indexing, export, search

app_name = "search"
urlpatterns = [
    path("", search.results, name="results"),
    path("guided/", builder.query_builder, name="builder"),
    path("index-all/", bulk_indexing.index_hits, name="index_hits"),
    path("export/", export.export, name="export"),
]
