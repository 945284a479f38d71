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
    """It dies when the person's password or e-mail address changes, or they sign in."""

    route: str
    lasts: timedelta
    lasts_in_words: str
    subject: str

    def __post_init__(self) -> None:
        super().__init__()
        self.key_salt = f"dualdex.{self.route}"

    def check_token(self, user: User | None, token: str | None) -> bool:
        if not (user and token and user.is_active and super().check_token(user, token)):
            return False
        age = self._num_seconds(self._now()) - base36_to_int(token.partition("-")[0])
        return age <= self.lasts.total_seconds()

    def address(self, request: HttpRequest, person: User) -> str:
        who = urlsafe_base64_encode(str(person.pk).encode())
        return _site(request) + reverse(self.route, args=[who, self.make_token(person)])

    def mail(self, request: HttpRequest, person: User) -> None:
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


def _site(request: HttpRequest) -> str:
    if settings.SITE_URL:
        return settings.SITE_URL
    if "*" in settings.ALLOWED_HOSTS:  # Then the Host header is whatever a stranger likes.
        return f"http://localhost:{request.get_port()}"
    return request.build_absolute_uri("/").rstrip("/")
