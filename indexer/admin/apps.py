"""Makes `admin.site` a `CurationSite`."""

from django.contrib.admin.apps import AdminConfig


class CurationConfig(AdminConfig):
    default_site = "indexer.admin.site.CurationSite"
