import atexit
import os
import shutil
import tempfile

# Before the settings are read, so that no test can touch a real library.
os.environ["DUALDEX_DATA"] = tempfile.mkdtemp(prefix="dualdex-test-")
atexit.register(shutil.rmtree, os.environ["DUALDEX_DATA"], ignore_errors=True)
# Nor a real mail server, in this process or in one that it starts.
for name in list(os.environ):
    if name.startswith(
        (
            "DUALDEX_SMTP_",
            "DUALDEX_MAIL_",
            "DUALDEX_URL",
            "DUALDEX_SCHEDULE_",
            "DUALDEX_PROXY",
            "DUALDEX_SSO_",
        )
    ):
        del os.environ[name]

from indexer.settings import *  # noqa: F403
from indexer.settings import DATABASES

if "sqlite" in DATABASES["default"]["ENGINE"]:
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
PUBLIC_CATALOGUE = False
WHITENOISE_AUTOREFRESH = True
TASKS = {"default": {"BACKEND": "django_tasks.backends.immediate.ImmediateBackend"}}
