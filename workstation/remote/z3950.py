"""Searching another library's catalogue over Z39.50 (ISO 23950), with the Bib-1 attributes."""

import socket
import time
from collections.abc import Iterator
from functools import partial, reduce
from typing import Any
from urllib.parse import unquote

from pyasn1.codec.ber import decoder, encoder
from pyasn1.codec.native import decoder as from_python
from pyasn1.error import PyAsn1Error, SubstrateUnderrunError

from workstation.errors import AsientoError
from workstation.formats.source import MEGABYTE
from workstation.language import N_, _
from workstation.record.marc import Record
from workstation.record.text import fold, printable
from workstation.remote import z3950_messages as messages
from workstation.remote.addresses import Address
from workstation.remote.asking import PAGE, Page, PassingError, Wanted, check_reply, refusal
from workstation.remote.replies import read_reply
from workstation.store.documents.servers import Server

_PORT = 210
_SET = "default"
_USE = {"isbn": 7, "title": 4, "author": 1003}
_CONDITIONS = {
    1: N_("It has a fault of its own"),
    2: N_("It is busy"),
    109: N_("The database is not available"),
    114: N_("It has no such index"),
    235: N_("It has no such database"),
    236: N_("Access to the database is denied"),
    239: N_("It does not send MARC records"),
}
_BUSY = 2
_OTHER_SYNTAX_WANTED = {227, 238, 239, 1069, 1070}


def search(server: Server, address: Address, wanted: Wanted, start: int, deadline: float) -> Page:
    operator, terms = wanted.terms()
    place = address.parts.hostname, address.parts.port or _PORT
    with socket.create_connection(place, timeout=max(deadline - time.monotonic(), 0.01)) as line:
        session = _Session(server, line, deadline)
        session.sign_in(address)
        total = session.search(address, operator, terms)
        # The protocol names no encoding for a term. A server that is not in UTF-8 finds it without accents.
        plain = [
            (index, term if term.isascii() or not fold(term).isascii() else fold(term))
            for index, term in terms
        ]
        if not total and plain != terms:
            total = session.search(address, operator, plain)
        records: list[Record] = []
        problems: list[str] = []
        sent = 0
        for sent, outcome in enumerate(session.records(start, min(start + PAGE - 1, total)), 1):  # noqa: B007
            found, lost = read_reply(outcome) if isinstance(outcome, bytes) else ([], [outcome])
            records += found
            problems += lost
    return Page.of(total, start, sent, records, problems)


class _Session:
    def __init__(self, server: Server, line: socket.socket, deadline: float) -> None:
        self._server = server
        self._line = line
        self._deadline = deadline

    def sign_in(self, address: Address) -> None:
        request: dict[str, Any] = {
            "versions": "111", "services": "11", "message_size": MEGABYTE, "record_size": MEGABYTE,
            "program": "Asiento",
        }  # fmt: skip
        if address.password:
            request["sign_in"] = {"named": {"user": address.user, "password": address.password}}
        elif address.user:
            request["sign_in"] = {"open": address.user}
        if not self._ask("init", request)["accepted"]:
            message = _(
                "{server} did not let us in. If it needs a password, write user:password@ before its host."
            )
            raise AsientoError(message.format(server=self._server.name))

    def search(self, address: Address, operator: str, terms: list[tuple[str, str]]) -> int:
        operands = [
            _encoded(messages.OPERAND, term={"attributes": [{"type": 1, "value": _USE[index]}], "term": term})
            for index, term in terms
        ]
        operand = reduce(partial(_joined, operator), operands)
        request = {
            "small_set": 0, "large_set": 1, "medium_set": 0, "replace": True, "set": _SET,
            "databases": [unquote(name) for name in address.parts.path.strip("/").split("+")],
            "query": {"attribute_set": messages.BIB1_ATTRIBUTES, "operand": operand},
        }  # fmt: skip
        reply = self._ask("search", request)
        if not reply["succeeded"]:
            raise self._refusal(_diagnostics(reply))
        return max(int(reply["total"]), 0)

    def records(self, start: int, last: int) -> Iterator[bytes | str]:
        """Each record as it was sent, or why it was not. A server may send fewer than are asked for."""
        syntaxes = [messages.MARC21, messages.UNIMARC, messages.XML]
        while start <= last:
            request = {
                "set": _SET,
                "start": start,
                "count": last - start + 1,
                "elements": "F",
                "syntax": syntaxes[0],
            }
            reply = self._ask("present", request)
            outcomes = _outcomes(reply)[: last - start + 1]
            faults = _diagnostics(reply) or [
                outcome for outcome in outcomes if not isinstance(outcome, bytes)
            ]
            if len(faults) >= len(outcomes):
                if syntaxes[1:] and any(condition in _OTHER_SYNTAX_WANTED for condition, _details in faults):
                    del syntaxes[0]
                    continue
                if not outcomes:
                    raise self._refusal(faults)
            yield from (outcome if isinstance(outcome, bytes) else _said(*outcome) for outcome in outcomes)
            start += len(outcomes)

    def _refusal(self, faults: list[tuple[int, str]]) -> AsientoError:
        reason = "; ".join(dict.fromkeys(_said(*fault) for fault in faults[:PAGE])) or _("It gave no reason")
        return refusal(
            self._server, reason, passing=any(condition == _BUSY for condition, _details in faults)
        )

    def _ask(self, service: str, request: dict[str, Any]) -> Any:
        self._line.sendall(_encoded(messages.REQUEST, **{service: request}))
        data = b""
        while block := self._line.recv(MEGABYTE):
            data += block
            check_reply(self._server, len(data), self._deadline)
            try:
                reply, _rest = decoder.decode(data, messages.REPLY)
                if reply.getName() == "close":
                    break
                if reply.getName() == service:
                    return reply[service]
            except SubstrateUnderrunError:
                # Every message begins with a constructed tag of the context class; a web server's does not.
                if data[0] >> 5 == 0b101:
                    continue
            except PyAsn1Error, RecursionError, OverflowError, TypeError, ValueError:
                pass
            message = _("{server} did not answer in Z39.50. Check its address.")
            raise AsientoError(message.format(server=self._server.name))
        raise PassingError(_("{server} hung up before it had answered.").format(server=self._server.name))


def _encoded(kind: Any, **value: Any) -> bytes:
    return bytes(encoder.encode(from_python.decode(value, kind)))


def _joined(operator: str, left: bytes, right: bytes) -> bytes:
    return _encoded(messages.OPERAND, operation={"left": left, "right": right, "operator": {operator: ""}})


def _chosen(choice: Any) -> tuple[str, Any]:
    return (choice.getName(), choice.getComponent()) if choice.isValue else ("", None)


def _outcomes(reply: Any) -> list[bytes | tuple[int, str]]:
    kind, sent = _chosen(reply["records"])
    outcomes: list[bytes | tuple[int, str]] = []
    for item in sent if kind == "sent" else ():
        fate, content = _chosen(item["record"])
        if fate == "withheld":
            outcomes.append(_diagnostic(content.getComponent()))
        else:
            form, octets = _chosen(content["content"])
            outcomes.append(bytes(octets) if form == "octets" else (239, ""))
    return outcomes


def _diagnostics(reply: Any) -> list[tuple[int, str]]:
    kind, given = _chosen(reply["records"])
    if kind == "diagnostics":
        return [_diagnostic(each.getComponent()) for each in given]
    return [_diagnostic(given)] if kind == "diagnostic" else []


def _diagnostic(given: Any) -> tuple[int, str]:
    if "condition" not in given:
        return 1, ""
    _kind, details = _chosen(given["details"])
    return int(given["condition"]), printable(bytes(details or b"").decode(errors="replace"))[:200]


def _said(condition: int, details: str) -> str:
    words = (
        _(_CONDITIONS[condition])
        if condition in _CONDITIONS
        else _("Bib-1 diagnostic {code}").format(code=condition)
    )
    return f"{words} ({details})" if details else words
