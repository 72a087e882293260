"""The web application: its routes, and the server that runs it."""

import socket
from collections.abc import AsyncIterator, Iterator, Sequence
from contextlib import asynccontextmanager, contextmanager
from threading import Thread

import uvicorn
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp

from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.publishing.opening import open_to_the_public
from workstation.store.address import Address
from workstation.web import api, pages, protocols
from workstation.web.guard import Guard
from workstation.web.handlers import refused
from workstation.web.lanes import Lanes
from workstation.web.site import USUAL_PORT, Site
from workstation.web.visit import bare_visit

_MOST_CONNECTIONS = 900
_UNROUTED = {404: N_("There is no such page."), 405: N_("This address does not take that kind of request.")}


def application(site: Site) -> ASGIApp:
    @asynccontextmanager
    async def lifespan(_app: Starlette) -> AsyncIterator[None]:
        yield
        app.state.lanes.close()
        pages.close(app.state)

    async def unrouted(request: Request, error: Exception) -> Response:
        if isinstance(error, HTTPException):
            error.detail = _UNROUTED.get(error.status_code, error.detail)
        return await refused(bare_visit(site, request), error, pages.error_page)

    routes = [*protocols.ROUTES, *api.ROUTES, *pages.ROUTES]
    app = Starlette(routes=routes, exception_handlers={HTTPException: unrouted}, lifespan=lifespan)
    # Such a redirection would be written from the Host header.
    app.router.redirect_slashes = False
    app.state.site, app.state.lanes, app.state.error_page = site, Lanes(site.seconds), pages.error_page
    return Guard(app, site)


def listening(host: str, port: int) -> socket.socket:
    try:
        family, _kind, _protocol, _name, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        listener = socket.create_server(address, family=family, backlog=1024)
    except (OSError, UnicodeError) as error:
        reason = str(getattr(error, "strerror", error)).partition(" (")[0]
        raise AsientoError(
            _("Cannot listen on {host}, port {port}: {reason}.").format(host=host, port=port, reason=reason)
        ) from error
    # Connections inherit it. Without it a body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def server(site: Site, proxies: Sequence[str] = ()) -> uvicorn.Server:
    """Only these proxies are believed about who is asking."""
    config = uvicorn.Config(
        application(site),
        ws="none",
        # The other parser, which uvicorn takes if it is installed, puts no limit on the size of headers.
        http="h11",
        log_config=None,
        log_level="error",
        access_log=False,
        server_header=False,
        proxy_headers=bool(proxies),
        forwarded_allow_ips=list(proxies),
        limit_concurrency=_MOST_CONNECTIONS,
        timeout_graceful_shutdown=5,
    )
    return uvicorn.Server(config)


@contextmanager
def serving(address: Address, host: str, language: str) -> Iterator[int]:
    """Serve in a thread while the block runs. Gives the port: the usual one if that is free."""
    with open_to_the_public(address) as catalogue:
        try:
            listener = listening(host, USUAL_PORT)
        except AsientoError:
            listener = listening(host, 0)
        with listener:
            running = server(Site(catalogue, language))
            (thread := Thread(target=running.run, args=([listener],), daemon=True)).start()
            try:
                yield listener.getsockname()[1]
            finally:
                running.should_exit = True
                thread.join()
