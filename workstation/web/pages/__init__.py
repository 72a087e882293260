"""The pages that readers see."""

from starlette.routing import BaseRoute, Route

from workstation.web.handlers import reading, writing
from workstation.web.pages import account, browse, files, home, record, results
from workstation.web.pages.memory import close
from workstation.web.pages.rendering import error_page, static_file

__all__ = ["ROUTES", "close", "error_page"]

_READ = {
    "/": home.home,
    "/search": results.search,
    "/advanced": results.form,
    "/bibliography.{ending}": results.bibliography,
    "/record/{number}.{ending}": files.record_file,
    "/record/{number}": record.record_page,
    "/unapi": files.unapi,
    "/browse": browse.browse,
    "/browse/{index}": browse.browse,
    "/new": home.arrivals,
    "/new.atom": home.feed,
    "/help": home.help_page,
    "/robots.txt": home.robots,
    "/static/{name}": static_file,
    "/account": account.overview,
    "/account/sign-in": account.sign_in_form,
    "/account/reserve/{number}": account.reserve_form,
    "/account/suggest": account.suggest_form,
    "/account/pin": account.pin_form,
}
_POSTED = {
    "/account/sign-in": account.sign_in,
    "/account/sign-out": account.sign_out,
    "/account/renew": account.renew,
    "/account/cancel": account.cancel,
    "/account/reserve/{number}": account.reserve,
    "/account/suggest": account.suggest,
    "/account/pin": account.change_pin,
}

ROUTES: list[BaseRoute] = [
    *(Route(path, reading(handler)) for path, handler in _READ.items()),
    *(Route(path, writing(handler), methods=["POST"]) for path, handler in _POSTED.items()),
]
