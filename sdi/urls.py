from django.urls import URLPattern

app_name = "sdi"
urlpatterns: list[URLPattern] = []
