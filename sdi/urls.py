from django.urls import include, path

from sdi.searches import views as search_views
from sdi.views import curators, inbox, profiles, trials, who_knows

app_name = "sdi"
urlpatterns = [
    path("", inbox.inbox, name="inbox"),
    path("notices/<int:pk>/mark/", inbox.mark_notice, name="mark_notice"),
    path("notices/<int:pk>/judge/", inbox.rate_notice, name="judge_notice"),
    path("notices/read-up-to/<int:newest>/", inbox.mark_all_read, name="mark_all_read"),
    path("profiles/", profiles.profile_list, name="profiles"),
    path("profiles/new/", profiles.new_profile, name="new_profile"),
    path("profiles/<int:pk>/", profiles.edit_profile, name="edit_profile"),
    path("profiles/<int:pk>/delete/", profiles.delete_profile, name="delete_profile"),
    path("profiles/<int:pk>/pause/", profiles.pause_profile, name="pause_profile"),
    path("profiles/<int:pk>/accept/", profiles.accept_proposal, name="accept_proposal"),
    path("profiles/<int:pk>/search/", trials.retrospective, name="retrospective"),
    path("profiles/<int:pk>/try/", trials.trial, name="trial"),
    path("profiles/new/try/", trials.trial, name="trial"),
    path("searches/", search_views.search_list, name="searches"),
    path("searches/new/", search_views.new_search, name="new_search"),
    path("searches/<int:pk>/", search_views.edit_search, name="edit_search"),
    path("searches/<int:pk>/run/", search_views.run_search, name="run_search"),
    path("who-knows-what/", who_knows.who_knows, name="who_knows"),
    path("who-knows-what/me/", who_knows.choose_listing, name="choose_listing"),
    path("everyone/", curators.everyone, name="everyone"),
    path("distribution/", curators.distribution, name="distribution"),
    path("distribution/run/", curators.distribute_now, name="distribute"),
    path("bulletins/", include("sdi.bulletins.urls")),
    path("", include("sdi.delivery.urls")),
]
