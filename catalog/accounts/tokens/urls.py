from django.urls import path

from catalog.accounts.tokens import views

urlpatterns = [
    path("", views.tokens, name="api_tokens"),
    path("<int:pk>/revoke/", views.revoke, name="revoke_api_token"),
]
