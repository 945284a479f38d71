from django.urls import path

from sdi.delivery import views

urlpatterns = [
    path("delivery/", views.delivery, name="delivery"),
    path("delivery/renew-feed/", views.renew_feed, name="renew_feed"),
    path("feed/<slug:secret>.atom", views.feed, name="feed"),
    path("outbox/", views.outbox, name="outbox"),
    path("stop/<slug:secret>/", views.stop_digest, name="stop_digest"),
]
