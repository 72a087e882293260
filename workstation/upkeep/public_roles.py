"""The database roles under which the public consults a catalogue on a server."""

from workstation.access import log
from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import M_, _
from workstation.store.address import Server
from workstation.store.catalogue import Catalogue
from workstation.store.postgres import public


def _require_server(catalogue: Catalogue) -> None:
    if not isinstance(catalogue.path, Server):
        raise AsientoError(_("Only a catalogue on PostgreSQL has database roles."))


def granted(catalogue: Catalogue) -> list[str]:
    _require_server(catalogue)
    return public.roles(catalogue.engine)


def _after(catalogue: Catalogue, role: str, revoke: bool) -> list[str]:
    others = [other for other in granted(catalogue) if other != role]
    if revoke:
        if role not in granted(catalogue):
            raise AsientoError(_("'{role}' is not among the public roles.").format(role=role))
        return others
    match public.is_privileged(catalogue.engine, role):
        case None:
            unknown = _("The server has no role '{role}'. Make it first, with createuser.")
            raise AsientoError(unknown.format(role=role))
        case True:
            unfit = _("The role '{role}' can already read readers' data. Make another for the public.")
            raise AsientoError(unfit.format(role=role))
    return [*others, role]


def script(catalogue: Catalogue, role: str, revoke: bool = False) -> str:
    """What `grant` would run."""
    return "\n".join(
        f"{sql};" for sql in public.statements(catalogue.engine, _after(catalogue, role, revoke))
    )


@needs(Right.UPKEEP)
def grant(catalogue: Catalogue, role: str, revoke: bool = False) -> str:
    """Returns what to tell the person."""
    if revoke:
        done = M_("The role '{role}' can no longer consult the catalogue.", role=role)
    else:
        done = M_("The role '{role}' can consult the catalogue, but not readers' data.", role=role)
    with catalogue.transaction():
        public.grant(catalogue.engine, _after(catalogue, role, revoke))
        log.note(catalogue, "rights", done)
    return str(done)
