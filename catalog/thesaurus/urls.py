from django.urls import URLPattern

app_name = "thesaurus"
urlpatterns: list[URLPattern] = []
