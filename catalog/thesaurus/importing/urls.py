from django.urls import path

from catalog.thesaurus.importing import views

urlpatterns = [path("import/", views.upload, name="import")]
