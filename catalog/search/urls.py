from django.urls import path

from catalog.search.personal import views as personal
from catalog.search.views import builder, bulk_indexing, completion, export, search, similar

app_name = "search"
urlpatterns = [
    path("", search.results, name="results"),
    path("guided/", builder.query_builder, name="builder"),
    path("index-all/", bulk_indexing.index_hits, name="index_hits"),
    path("export/", export.export, name="export"),
    path("complete/", completion.complete, name="complete"),
    path("similar/<int:pk>/", similar.similar, name="similar"),
    path("history/", personal.show_history, name="history"),
    path("history/record/", personal.record_search, name="record"),
    path("history/change/", personal.change_history, name="change_history"),
    path("list/", personal.show_list, name="list"),
    path("list/change/", personal.change_list, name="change_list"),
]
