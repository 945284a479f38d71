from django.urls import path

from catalog.documents.duplicates import views

urlpatterns = [
    path("duplicates/", views.list_pairs, name="duplicates"),
    path("duplicates/decide/", views.decide_pair, name="decide_duplicates"),
    path("duplicates/check/", views.start_check, name="find_duplicates"),
    path("duplicates/warn/", views.warn_of_duplicates, name="warn_of_duplicates"),
    path("merges/<int:pk>/", views.show_merge, name="merge"),
]
