"""The admin pages on which an administrator defines the library's own fields."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from catalog.accounts.access import Access, has_access
from catalog.documents.own_fields.editing import RESERVED_SLUGS, delete_field, save_field
from catalog.documents.own_fields.models import OwnField


class OwnFieldForm(forms.ModelForm):
    class Meta:
        model = OwnField
        fields = ["label", "slug", "kind", "choices", "staff_only", "is_facet", "position"]
        widgets = {"choices": forms.Textarea({"rows": 5})}

    def clean_slug(self) -> str:
        slug = self.cleaned_data["slug"]
        if slug in RESERVED_SLUGS:
            raise forms.ValidationError(f"Dualdex uses “{slug}” itself. Choose another slug.")
        return slug

    def clean_position(self) -> int:
        return self.cleaned_data["position"] or 0

    def clean(self) -> None:
        super().clean()
        is_choice = self.cleaned_data.get("kind") == OwnField.Kind.CHOICE
        if is_choice and not self.cleaned_data.get("choices"):
            self.add_error("choices", "Give the choices, one a line.")


@admin.register(OwnField)
class OwnFieldAdmin(admin.ModelAdmin):
    form = OwnFieldForm
    list_display = ["label", "slug", "kind", "staff_only", "is_facet", "position"]

    def get_readonly_fields(self, request: HttpRequest, obj: OwnField | None = None) -> list[str]:
        return ["slug"] if obj else []

    def get_prepopulated_fields(self, request: HttpRequest, obj: OwnField | None = None) -> Any:
        return {} if obj else {"slug": ["label"]}

    def has_module_permission(self, request: HttpRequest) -> bool:
        return has_access(request.user, Access.ADMINISTRATOR)

    def has_view_permission(self, request: HttpRequest, obj: OwnField | None = None) -> bool:
        return self.has_module_permission(request)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.has_module_permission(request)

    def has_change_permission(self, request: HttpRequest, obj: OwnField | None = None) -> bool:
        return self.has_module_permission(request)

    def has_delete_permission(self, request: HttpRequest, obj: OwnField | None = None) -> bool:
        return self.has_module_permission(request)

    def save_model(self, request: HttpRequest, obj: OwnField, form: Any, change: bool) -> None:
        save_field(obj)

    def delete_model(self, request: HttpRequest, obj: OwnField) -> None:
        delete_field(obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[OwnField]) -> None:
        for field in queryset:
            delete_field(field)
