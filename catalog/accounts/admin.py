from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group
from django.db.models import QuerySet
from django.forms import CheckboxSelectMultiple
from django.http import HttpRequest

from catalog.accounts.models import User

# The three groups are fixed: their names carry the rules.
admin.site.unregister(Group)

GROUPS_EXPLAINED = (
    "Readers search and keep profiles. Indexers also edit documents. "
    "Curators also edit vocabularies."
)


@admin.register(User)
class PersonAdmin(UserAdmin):
    list_display = ["username", "first_name", "last_name", "email", "member_of", "is_active"]
    list_filter = ["groups", "is_active", "is_superuser"]
    filter_horizontal = []
    formfield_overrides = {type(User.groups.field): {"widget": CheckboxSelectMultiple}}
    fieldsets = [
        (None, {"fields": ["username", "password"]}),
        ("Person", {"fields": ["first_name", "last_name", "email", "participant_number"]}),
        (
            "Rights",
            {"fields": ["groups", "is_active", "is_superuser"], "description": GROUPS_EXPLAINED},
        ),
    ]
    add_fieldsets = [
        (None, {"fields": ["username", "email", "usable_password", "password1", "password2"]}),
        ("Rights", {"fields": ["groups"], "description": GROUPS_EXPLAINED}),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).prefetch_related("groups")

    @admin.display(description="Groups")
    def member_of(self, user: User) -> str:
        return ", ".join(group.name for group in user.groups.all())
