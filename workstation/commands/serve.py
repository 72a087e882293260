"""`asiento serve`."""

import ipaddress
import os
import sys
from contextlib import suppress

import typer

from workstation.commands.console import options, say, tell
from workstation.errors import AsientoError
from workstation.language import _, language
from workstation.web.site import USUAL_PORT, Site, checked_public_url
lazy from workstation.publishing.opening import open_to_the_public
lazy from workstation.web.application import listening, server

app = typer.Typer()

_NICENESS = 10


@app.command(help=_("Publish the catalogue on the web."))
def serve(
    context: typer.Context,
    host: str = typer.Option(
        "127.0.0.1", metavar="ADDRESS", help=_("Where to listen. 0.0.0.0 lets other computers in.")
    ),
    port: int = typer.Option(
        USUAL_PORT, min=0, max=65535, metavar="N", help=_("The port; 0 takes a free one.")
    ),
    public_url: str = typer.Option(
        "", metavar="URL", help=_("The address that readers use, if a proxy stands in front.")
    ),
    proxy: list[str] = typer.Option(
        [], metavar="ADDRESS", help=_("A proxy that is believed about who is asking. May be repeated.")
    ),
    seconds: float = typer.Option(
        10,
        "--time-limit",
        min=0.01,
        max=600,
        metavar="SECONDS",
        help=_("The longest that a search may take."),
    ),
    read_only: bool = typer.Option(False, "--read-only", help=_("Never write to the catalogue.")),
) -> None:
    public_url, proxies = checked_public_url(public_url), [_network(one) for one in proxy]
    with open_to_the_public(options(context).path, read_only) as catalogue, listening(host, port) as listener:
        for notice in filter(None, [catalogue.location_warning(), *catalogue.notices]):
            tell(notice)
        running = server(Site(catalogue, language(), public_url, seconds), proxies)
        own = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
        say(_("The catalogue is at {address}. Ctrl+C stops it.").format(address=own))
        sys.stdout.flush()
        if sys.platform != "win32":
            # When the processor is short, the staff's saves come first.
            os.nice(_NICENESS)
        with suppress(KeyboardInterrupt):
            running.run([listener])


def _network(given: str) -> str:
    try:
        return str(ipaddress.ip_network(given, strict=False))
    except ValueError:
        raise AsientoError(
            _("--proxy takes an IP address or a network, not {value}.").format(value=given)
        ) from None
