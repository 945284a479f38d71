"""One-time links at which a person chooses a password: invitations and resets."""

from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core.mail import EmailMessage
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.http import base36_to_int, urlsafe_base64_encode

from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.words import tidy


@dataclass
class PasswordLink(PasswordResetTokenGenerator):
    """A kind of one-time link.

    A link also expires when the person signs in, or their password or e-mail address changes.
    """

    route: str
    lasts: timedelta
    lasts_in_words: str
    subject: str

    def __post_init__(self) -> None:
        super().__init__()
        self.key_salt = f"dualdex.{self.route}"

    def check_token(self, user: User | None, token: str | None) -> bool:
        if not user or not token or not user.is_active:
            return False
        if not super().check_token(user, token):
            return False
        issued_at = base36_to_int(token.partition("-")[0])
        age = self._num_seconds(self._now()) - issued_at
        return age <= self.lasts.total_seconds()

    def address(self, request: HttpRequest, person: User) -> str:
        """Return the absolute URL of a new link for this person."""
        encoded_id = urlsafe_base64_encode(str(person.pk).encode())
        path = reverse(self.route, args=[encoded_id, self.make_token(person)])
        return _get_site_url(request) + path

    def mail(self, request: HttpRequest, person: User) -> None:
        """Send the person a new link. Raise `Refusal` if the mail server does not take it."""
        library = tidy(settings.LIBRARY_NAME)
        context = {
            "library": library,
            "person": person,
            "link": self.address(request, person),
            "lasts": self.lasts_in_words,
        }
        try:
            EmailMessage(
                subject=f"{library}: {self.subject}",
                body=render_to_string(f"registration/{self.route}.txt", context),
                to=[person.email],
                headers={"Auto-Submitted": "auto-generated"},
            ).send()
        except (OSError, ValueError) as error:
            raise Refusal(f"The mail server did not take the message: {error}.") from error


INVITATION = PasswordLink("invitation", timedelta(days=7), "seven days", "your invitation")
RESET = PasswordLink("reset", timedelta(hours=2), "two hours", "choose a new password")


def _get_site_url(request: HttpRequest) -> str:
    if settings.SITE_URL:
        return settings.SITE_URL
    if "*" in settings.ALLOWED_HOSTS:  # Then the Host header is whatever a stranger likes.
        return f"http://localhost:{request.get_port()}"
    return request.build_absolute_uri("/").rstrip("/")
