from django.contrib.admin.apps import AdminConfig


class CurationConfig(AdminConfig):
    default_site = "indexer.admin_site.CurationSite"
