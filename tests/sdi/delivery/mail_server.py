"""A real SMTP server on a loopback port of the test's own."""

import asyncio
import socket
import threading
from email import message_from_bytes, policy

from aiosmtpd.smtp import SMTP


class MailServer:
    """Until `start`, its port is held but refuses connections: the server is down."""

    def __init__(self):
        self.messages = []
        self.refused = set()
        self.connections = 0
        self.on_message = lambda: None
        self._socket = socket.socket()
        self._socket.bind(("127.0.0.1", 0))
        self.port = self._socket.getsockname()[1]
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever)
        self._thread.start()

    def start(self, **options):
        def answer():
            self.connections += 1
            return SMTP(self, hostname="localhost", loop=self._loop, **options)

        serving = self._loop.create_server(answer, sock=self._socket)
        asyncio.run_coroutine_threadsafe(serving, self._loop).result()
        return self

    def close(self):
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()
        self._socket.close()

    @property
    def recipients(self):
        return [message["To"] for message in self.messages]

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refused:
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        self.on_message()
        return "250 OK"


def body(message, kind="plain"):
    return message.get_body([kind]).get_content()
