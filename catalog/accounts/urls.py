from django.contrib.auth import views
from django.urls import path

from catalog.accounts.access import Access, open_to
from catalog.accounts.password_links import INVITATION, RESET
from catalog.accounts.views import ChoosePasswordView, account, forgotten_password, invite

anyone = open_to(Access.ANYONE)
reader = open_to(Access.READER)

urlpatterns = [
    path("", account, name="account"),
    path("invite/", invite, name="invite"),
    path("invite/<int:pk>/", invite, name="invite"),
    path(
        "invitation/<uidb64>/<token>/",
        anyone(ChoosePasswordView.as_view(token_generator=INVITATION)),
        name="invitation",
    ),
    path("password/forgotten/", forgotten_password, name="forgotten_password"),
    path(
        "password/reset/<uidb64>/<token>/",
        anyone(ChoosePasswordView.as_view(token_generator=RESET)),
        name="reset",
    ),
    path("sign-in/", anyone(views.LoginView.as_view()), name="login"),
    path("sign-out/", anyone(views.LogoutView.as_view()), name="logout"),
    path(
        "password/",
        reader(views.PasswordChangeView.as_view(template_name="registration/password.html")),
        name="password_change",
    ),
    path(
        "password/changed/",
        reader(views.PasswordChangeDoneView.as_view(template_name="registration/password.html")),
        name="password_change_done",
    ),
]
