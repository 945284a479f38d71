from django.contrib.auth import views
from django.urls import path

from catalog.accounts.access import Access, open_to

anyone, reader = open_to(Access.ANYONE), open_to(Access.READER)

urlpatterns = [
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
