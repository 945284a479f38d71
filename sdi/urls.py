from django.urls import include, path

from sdi import curator_views, inbox_views, profile_views, trial_views, who_knows_views
from sdi.searches import views as search_views

app_name = "sdi"
urlpatterns = [
    path("", inbox_views.inbox, name="inbox"),
    path("notices/<int:pk>/mark/", inbox_views.mark_notice, name="mark_notice"),
    path("notices/<int:pk>/judge/", inbox_views.judge_notice, name="judge_notice"),
    path("notices/read-up-to/<int:newest>/", inbox_views.mark_all_read, name="mark_all_read"),
    path("profiles/", profile_views.profile_list, name="profiles"),
    path("profiles/new/", profile_views.new_profile, name="new_profile"),
    path("profiles/<int:pk>/", profile_views.edit_profile, name="edit_profile"),
    path("profiles/<int:pk>/delete/", profile_views.delete_profile, name="delete_profile"),
    path("profiles/<int:pk>/pause/", profile_views.pause_profile, name="pause_profile"),
    path("profiles/<int:pk>/accept/", profile_views.accept_proposal, name="accept_proposal"),
    path("profiles/<int:pk>/search/", trial_views.retrospective, name="retrospective"),
    path("profiles/<int:pk>/try/", trial_views.trial, name="trial"),
    path("profiles/new/try/", trial_views.trial, name="trial"),
    path("searches/", search_views.search_list, name="searches"),
    path("searches/new/", search_views.new_search, name="new_search"),
    path("searches/<int:pk>/", search_views.edit_search, name="edit_search"),
    path("searches/<int:pk>/run/", search_views.run_search, name="run_search"),
    path("who-knows-what/", who_knows_views.who_knows, name="who_knows"),
    path("who-knows-what/me/", who_knows_views.choose_listing, name="choose_listing"),
    path("everyone/", curator_views.everyone, name="everyone"),
    path("distribution/", curator_views.distribution, name="distribution"),
    path("distribution/run/", curator_views.distribute_now, name="distribute"),
    path("", include("sdi.delivery.urls")),
]
