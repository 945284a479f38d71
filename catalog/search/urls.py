from django.urls import path

from catalog.search import builder_views, bulk_views, export_views, views

app_name = "search"
urlpatterns = [
    path("", views.results, name="results"),
    path("guided/", builder_views.build, name="builder"),
    path("index-all/", bulk_views.index_hits, name="index_hits"),
    path("export/", export_views.export, name="export"),
]
