"""The `serve` command."""

from argparse import ArgumentParser
from contextlib import nullcontext, suppress
from typing import Any

import waitress
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connections

from catalog.commands import LibraryCommand
from catalog.errors import Refusal
from indexer.backup.upgrade import upgrade_library
from indexer.server.first_run import get_set_up_path
from indexer.server.sockets import get_url_host, listen
from indexer.server.supervisor import interrupt_on_signals, supervise_worker

# Enough that pages are still served while twenty saves wait for a long write.
THREADS = 24


class Command(LibraryCommand):
    help = "Bring the database up to date, then serve the site, with a worker for long jobs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="Default: 8000.")
        parser.add_argument(
            "--host",
            default="127.0.0.1",
            help="The address to listen on. The default, 127.0.0.1, serves this machine only.",
        )
        parser.add_argument("--no-worker", action="store_true", help="Leave jobs to `worker`.")

    def handle(self, *args: Any, host: str, port: int, no_worker: bool, **options: Any) -> None:
        if settings.PROXY_NETWORKS and not settings.SITE_URL:
            raise Refusal("Behind a proxy, set DUALDEX_HOSTS to the name that people will type.")
        interrupt_on_signals()
        # The port comes first, so that a second server never migrates under a running one.
        with suppress(KeyboardInterrupt), listen(host, port) as listener:
            upgrade_library(self.tell)
            url_host = get_url_host(listener)
            settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, host, url_host]
            server = waitress.create_server(
                get_wsgi_application(),
                sockets=[listener],
                threads=THREADS,
                clear_untrusted_proxy_headers=False,  # `ProxyMiddleware` decides whom to trust.
            )
            site = f"http://{url_host}:{listener.getsockname()[1]}"
            worker = nullcontext() if no_worker else supervise_worker(site)
            with worker:
                self.announce(site)
                connections.close_all()
                server.run()
        self.tell("Stopped.")

    def announce(self, site: str) -> None:
        self.stdout.write(f"Dualdex is serving at {site}/")
        if settings.PROXY_NETWORKS:
            site = settings.SITE_URL
            self.stdout.write(f"People reach it through the proxy, at {site}/")
        path = get_set_up_path()
        if path:
            self.stdout.write("\nOpen this link to make the administrator. It works once.")
            self.stdout.write(f"\n    {site}{path}\n\n")
        self.stdout.flush()
        self.tell(f"The library is kept in {settings.DATA_DIR}. Press Ctrl-C to stop.")
