"""The admin pages for people."""

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group
from django.db.models import QuerySet
from django.forms import CheckboxSelectMultiple
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from catalog.accounts.groups import GROUPS_HELP_TEXT
from catalog.accounts.models import User

# The three groups are fixed: their names carry the rules.
admin.site.unregister(Group)


@admin.register(User)
class PersonAdmin(UserAdmin):
    list_display = [
        "username",
        "first_name",
        "last_name",
        "email",
        "member_of",
        "is_active",
        "invitation",
    ]
    list_filter = ["groups", "is_active", "is_superuser"]
    filter_horizontal = []
    formfield_overrides = {type(User.groups.field): {"widget": CheckboxSelectMultiple}}
    fieldsets = [
        (None, {"fields": ["username", "password"]}),
        ("Person", {"fields": ["first_name", "last_name", "email", "participant_number"]}),
        (
            "Rights",
            {"fields": ["groups", "is_active", "is_superuser"], "description": GROUPS_HELP_TEXT},
        ),
    ]
    add_fieldsets = [
        (None, {"fields": ["username", "email", "usable_password", "password1", "password2"]}),
        ("Rights", {"fields": ["groups"], "description": GROUPS_HELP_TEXT}),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).prefetch_related("groups")

    @admin.display(description="Groups")
    def member_of(self, user: User) -> str:
        return ", ".join(group.name for group in user.groups.all())

    @admin.display(description="Password")
    def invitation(self, user: User) -> str:
        if not user.is_active:
            return ""
        label = "Send a new link" if user.has_usable_password() else "None yet: invite"
        return format_html('<a href="{}">{}</a>', reverse("invite", args=[user.pk]), label)
