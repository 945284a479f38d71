from django.urls import path

from indexer.manual import views

app_name = "manual"
urlpatterns = [
    path("", views.manual_page, name="index"),
    # Addresses are the files' own paths, so that the links between them work as written.
    path("<path:page>", views.manual_page, name="page"),
]
