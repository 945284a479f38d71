"""The admin site, which curators enter by their group and through the site's own sign-in."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import re_path, reverse

from catalog.accounts.access import Access, has_access


class CurationSite(admin.AdminSite):
    site_header = "Dualdex curation"
    site_title = "Dualdex"
    index_title = "Curation"
    enable_nav_sidebar = False

    def get_urls(self) -> list[Any]:
        """Return the routes, with the first release's own for the index of an app.

        Django writes every app's name into that route, so it changes when an app is added.
        """
        released = r"^(?P<app_label>thesaurus|accounts)/$"
        app_list = re_path(released, self.admin_view(self.app_index), name="app_list")
        return [app_list, *super().get_urls()]

    def has_permission(self, request: HttpRequest) -> bool:
        return has_access(request.user, Access.CURATOR)

    def login(
        self, request: HttpRequest, extra_context: dict[str, Any] | None = None
    ) -> HttpResponse:
        if self.has_permission(request):
            return redirect("admin:index")
        if request.user.is_authenticated:
            raise PermissionDenied
        return redirect_to_login(request.GET.get("next", reverse("admin:index")))
