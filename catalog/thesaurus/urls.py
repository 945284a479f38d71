from django.urls import path

from catalog.thesaurus import completion_views

app_name = "thesaurus"
urlpatterns = [
    path("complete/", completion_views.completions, name="complete"),
]
