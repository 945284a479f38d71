"""Forms for a person's own details, a forgotten password and an invitation."""

from typing import Any

from django import forms
from django.contrib.auth.forms import UsernameField
from django.contrib.auth.models import Group

from catalog.accounts.groups import GROUPS_HELP_TEXT
from catalog.accounts.models import CURATORS, INDEXERS, READERS, User


class AccountForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["first_name", "last_name", "email"]
        labels = {"email": "E-mail address"}
        help_texts = {"email": "For digests, and for a link if you forget your password."}


class ForgottenPasswordForm(forms.Form):
    email = forms.EmailField(
        label="E-mail address",
        max_length=254,
        widget=forms.EmailInput({"autocomplete": "email", "autofocus": True}),
    )


class InvitationForm(forms.ModelForm[User]):
    """Invites a new person, or one who has an account already."""

    group = forms.ChoiceField(
        choices=[(name, name) for name in (READERS, INDEXERS, CURATORS)], help_text=GROUPS_HELP_TEXT
    )

    class Meta:
        model = User
        fields = ["username", "first_name", "last_name", "email"]
        field_classes = {"username": UsernameField}
        labels = {"email": "E-mail address"}
        help_texts = {"username": "What they will sign in with: letters, digits and @ . + - _"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            del self.fields["username"]
            del self.fields["group"]

    def save_person(self) -> User:
        """Save the person. A new one joins the chosen group, and has no password yet."""
        if "group" not in self.fields:
            return self.save()
        self.instance.set_unusable_password()
        person = self.save()
        person.groups.add(Group.objects.get(name=self.cleaned_data["group"]))
        return person
