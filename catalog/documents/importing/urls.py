from django.urls import path

from catalog.documents.importing import views

urlpatterns = [
    path("import/", views.upload, name="import"),
    path("import/<int:pk>/", views.show_batch, name="batch"),
    path("invalid-terms/<slug:slug>/", views.show_invalid_term, name="invalid_term"),
    path("post-valid-terms/", views.post_valid, name="post_valid_terms"),
    path("invalid-terms/", views.list_invalid_terms, name="invalid_terms"),
]
