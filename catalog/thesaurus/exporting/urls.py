from django.urls import path

from catalog.thesaurus.exporting import views

urlpatterns = [path("export/", views.export, name="export")]
