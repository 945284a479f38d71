from django.urls import include, path

from sdi import curator_views, inbox_views, profile_views

app_name = "sdi"
urlpatterns = [
    path("", inbox_views.inbox, name="inbox"),
    path("notices/<int:pk>/mark/", inbox_views.mark_notice, name="mark_notice"),
    path("notices/read-up-to/<int:newest>/", inbox_views.mark_all_read, name="mark_all_read"),
    path("profiles/", profile_views.profile_list, name="profiles"),
    path("profiles/new/", profile_views.new_profile, name="new_profile"),
    path("profiles/<int:pk>/", profile_views.edit_profile, name="edit_profile"),
    path("profiles/<int:pk>/delete/", profile_views.delete_profile, name="delete_profile"),
    path("", include("sdi.delivery.urls")),
    path("distribution/", curator_views.distribution, name="distribution"),
    path("distribution/run/", curator_views.distribute_now, name="distribute"),
]
