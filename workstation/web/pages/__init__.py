"""The pages that readers see."""

from html import escape

from starlette.responses import HTMLResponse, Response
from starlette.routing import BaseRoute

from workstation.web.visit import Visit

ROUTES: list[BaseRoute] = []


def error_page(visit: Visit, status: int, message: str) -> Response:
    text = escape(message)
    return HTMLResponse(
        f'<!doctype html><html lang="{visit.language}"><title>{text}</title><p>{text}', status
    )
