"""The real web server on loopback, in a thread of the test."""

import re
import threading
from contextlib import contextmanager

import httpx

from workstation.publishing.opening import open_to_the_public
from workstation.web import api, pages, protocols
from workstation.web.application import listening, server
from workstation.web.site import Site


@contextmanager
def served(address, read_only=False, proxies=(), **site):
    """Gives a client of the server; `str(client.base_url)` is its address. `site` is as for `Site`."""
    with open_to_the_public(address, read_only) as catalogue, listening("127.0.0.1", 0) as listener:
        running = server(Site(catalogue, **site), proxies)
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread = threading.Thread(target=running.run, args=([listener],), daemon=True)
        thread.start()
        try:
            with httpx.Client(base_url=url, trust_env=False, timeout=60, verify=False) as client:
                client.get("/nowhere")
                yield client
        finally:
            running.should_exit = True
            thread.join(20)


def paths(number, others=("",)):
    """Every route of the application, with this record number and each of the others for its other parts."""
    found = []
    for route in [*protocols.ROUTES, *api.ROUTES, *pages.ROUTES]:
        path = re.sub(r"\{number(:\w+)?\}", str(number), route.path)
        found += [re.sub(r"\{[^}]*\}", lambda _part, other=other: other, path) for other in others]
    return list(dict.fromkeys(found))
