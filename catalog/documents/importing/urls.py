from django.urls import path

from catalog.documents.importing.views import batches, invalid_terms, upload

urlpatterns = [
    path("import/", upload.upload, name="import"),
    path("import/preview/<uuid:key>/", upload.preview, name="import_preview"),
    path("import/<int:pk>/", batches.show_batch, name="batch"),
    path("import/<int:pk>/undo/", batches.undo_batch, name="undo_batch"),
    path("invalid-terms/<slug:slug>/", invalid_terms.show_invalid_term, name="invalid_term"),
    path("post-valid-terms/", invalid_terms.post_valid, name="post_valid_terms"),
    path("invalid-terms/", invalid_terms.list_invalid_terms, name="invalid_terms"),
]
