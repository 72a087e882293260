"""A loopback relay in front of a server: it counts round trips, and can be slow or break at a chosen word."""

import select
import socket
import threading
import time
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit


class Relay:
    def __init__(self, address, delay=0.0):
        self._parts, self.delay = urlsplit(address), delay
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address = address.replace(f":{self._parts.port}/", f":{self._listener.getsockname()[1]}/")
        self.requests = []
        """The first bytes of each round trip: of all that a client sends before it is next answered."""
        self.has_broken = False
        self._trap = self._hook = None
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_exception):
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    @contextmanager
    def counting(self):
        """Gives a list that has the block's round trips once it has ended."""
        # A rollback is sent without waiting, and belongs to the work that it ends.
        time.sleep(0.02)
        start, trips = len(self.requests), []
        yield trips
        time.sleep(0.02)
        trips += self.requests[start:]

    def break_at(self, word, *, delivered, then=lambda: None):
        """The next request with this word gets no answer, whether or not it reaches the server."""
        self._trap = word.encode(), delivered, then

    def before(self, word, action):
        """The next request with this word waits for the action."""
        self._hook = word.encode(), action

    def _accept(self):
        with suppress(OSError):
            while True:
                threading.Thread(target=self._carry, args=self._listener.accept()[:1], daemon=True).start()

    def _carry(self, client):
        with suppress(OSError), client, socket.create_connection(("127.0.0.1", self._parts.port)) as server:
            for end in (client, server):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            answered = True
            while data := (end := select.select([client, server], [], [])[0][0]).recv(1 << 20):
                if end is client and answered:
                    self.requests.append(data[:4000])
                    time.sleep(self.delay)
                answered = end is server
                if end is client and self._hook and self._hook[0] in data:
                    (_word, action), self._hook = self._hook, None
                    action()
                if end is client and self._trap and self._trap[0] in data:
                    (_word, delivered, then), self._trap = self._trap, None
                    if delivered:
                        server.sendall(data)
                        server.recv(1 << 20)
                    self.has_broken = True
                    then()
                    return
                (client if answered else server).sendall(data)
