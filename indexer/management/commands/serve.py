import signal
from argparse import ArgumentParser
from contextlib import nullcontext, suppress
from typing import Any

import waitress
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connections

from catalog.commands import LibraryCommand
from catalog.errors import Refusal
from indexer.backup.upgrading import upgrade
from indexer.first_run import set_up_path
from indexer.listening import listen, name_in_links
from indexer.supervisor import worker_running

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
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, signal.default_int_handler)
        # The port comes first, so that a second server never migrates under a running one.
        with suppress(KeyboardInterrupt), listen(host, port) as listener:
            upgrade(self.tell)
            name = name_in_links(listener)
            settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, host, name]
            server = waitress.create_server(
                get_wsgi_application(),
                sockets=[listener],
                threads=THREADS,
                clear_untrusted_proxy_headers=False,  # `indexer.proxy` decides whom to believe.
            )
            site = f"http://{name}:{listener.getsockname()[1]}"
            with nullcontext() if no_worker else worker_running(site):
                self.announce(site)
                connections.close_all()
                server.run()
        self.tell("Stopped.")

    def announce(self, site: str) -> None:
        self.stdout.write(f"Dualdex is serving at {site}/")
        if settings.PROXY_NETWORKS:
            site = settings.SITE_URL
            self.stdout.write(f"People reach it through the proxy, at {site}/")
        if path := set_up_path():
            self.stdout.write("\nOpen this link to make the administrator. It works once.")
            self.stdout.write(f"\n    {site}{path}\n\n")
        self.stdout.flush()
        self.tell(f"The library is kept in {settings.DATA_DIR}. Press Ctrl-C to stop.")
