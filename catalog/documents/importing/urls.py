from django.urls import path

from catalog.documents.importing import batch_views, upload_views, views

urlpatterns = [
    path("import/", upload_views.upload, name="import"),
    path("import/preview/<uuid:key>/", upload_views.preview, name="import_preview"),
    path("import/<int:pk>/", batch_views.show_batch, name="batch"),
    path("import/<int:pk>/undo/", batch_views.undo_batch, name="undo_batch"),
    path("invalid-terms/<slug:slug>/", views.show_invalid_term, name="invalid_term"),
    path("post-valid-terms/", views.post_valid, name="post_valid_terms"),
    path("invalid-terms/", views.list_invalid_terms, name="invalid_terms"),
]
