"""The messages of Z39.50 version 3 that a search needs, as ASN.1 types. Tag numbers are the standard's."""

from typing import Any

from pyasn1.type import namedtype, tag, univ

BIB1_ATTRIBUTES = "1.2.840.10003.3.1"
MARC21, UNIMARC, XML = "1.2.840.10003.5.10", "1.2.840.10003.5.1", "1.2.840.10003.5.109.10"


def _implicit(number: int, kind: Any, group: int = tag.tagClassContext) -> Any:
    return kind.subtype(implicitTag=tag.Tag(group, tag.tagFormatSimple, number))


def _explicit(number: int, kind: Any) -> Any:
    return kind.subtype(explicitTag=tag.Tag(tag.tagClassContext, tag.tagFormatConstructed, number))


def _members(members: dict[str, Any]) -> Any:
    """A name that ends in an underscore is optional."""
    return namedtype.NamedTypes(
        *(
            (namedtype.OptionalNamedType if name.endswith("_") else namedtype.NamedType)(
                name.rstrip("_"), kind
            )
            for name, kind in members.items()
        )
    )


def _sequence(**members: Any) -> Any:
    return univ.Sequence(componentType=_members(members))


def _choice(**members: Any) -> Any:
    return univ.Choice(componentType=_members(members))


def _many(kind: Any) -> Any:
    return univ.SequenceOf(componentType=kind)


def _text(number: int, group: int = tag.tagClassContext) -> Any:
    return _implicit(number, univ.OctetString(encoding="utf-8"), group)


def _integer(number: int) -> Any:
    return _implicit(number, univ.Integer())


def _unread(number: int, group: int = tag.tagClassContext) -> Any:
    return _implicit(number, _many(univ.Any()), group)


_OID = univ.ObjectIdentifier()
_STRING = _choice(visible=_text(26, tag.tagClassUniversal), general=_text(27, tag.tagClassUniversal))
_EXTERNAL = _implicit(
    8,
    _sequence(
        syntax_=_OID,
        reference_=univ.Integer(),
        description_=_text(7, tag.tagClassUniversal),
        content=_choice(structured=_unread(0), octets=_text(1), bits=_implicit(2, univ.BitString())),
    ),
    tag.tagClassUniversal,
)
_DIAGNOSTIC = _sequence(set=_OID, condition=univ.Integer(), details_=_STRING)
_ANY_DIAGNOSTIC = _choice(usual=_DIAGNOSTIC, other=_EXTERNAL)
_RECORD = _sequence(
    database_=_text(0),
    record=_explicit(1, _choice(sent=_explicit(1, _EXTERNAL), withheld=_explicit(2, _ANY_DIAGNOSTIC))),
)
_RECORDS = _choice(
    sent=_implicit(28, _many(_RECORD)),
    diagnostic=_implicit(130, _DIAGNOSTIC),
    diagnostics=_implicit(205, _many(_ANY_DIAGNOSTIC)),
)
_NEGOTIATED = {
    "versions": _implicit(3, univ.BitString()),
    "services": _implicit(4, univ.BitString()),
    "message_size": _integer(5),
    "record_size": _integer(6),
}
_TERM = _explicit(
    0,
    _implicit(
        102,
        _sequence(
            attributes=_implicit(44, _many(_sequence(type=_integer(120), value=_integer(121)))),
            term=_text(45),
        ),
    ),
)
# A query nests to any depth, which a pyasn1 type cannot: each operand goes in already encoded.
_OPERATOR = _choice(**{"and": _implicit(0, univ.Null()), "or": _implicit(1, univ.Null())})
OPERAND = _choice(
    term=_TERM,
    operation=_implicit(1, _sequence(left=univ.Any(), right=univ.Any(), operator=_explicit(46, _OPERATOR))),
)
REQUEST = _choice(
    init=_implicit(
        20,
        _sequence(
            **_NEGOTIATED,
            sign_in_=_explicit(
                7,
                _choice(
                    open=_text(26, tag.tagClassUniversal), named=_sequence(user=_text(1), password=_text(2))
                ),
            ),
            program=_text(111),
        ),
    ),
    search=_implicit(
        22,
        _sequence(
            small_set=_integer(13),
            large_set=_integer(14),
            medium_set=_integer(15),
            replace=_implicit(16, univ.Boolean()),
            set=_text(17),
            databases=_implicit(18, _many(_text(105))),
            query=_explicit(21, _implicit(1, _sequence(attribute_set=_OID, operand=univ.Any()))),
        ),
    ),
    present=_implicit(
        24,
        _sequence(
            set=_text(31),
            start=_integer(30),
            count=_integer(29),
            elements=_explicit(19, _text(0)),
            syntax=_implicit(104, _OID),
        ),
    ),
)
REPLY = _choice(
    init=_implicit(
        21,
        _sequence(
            reference_=_text(2),
            **_NEGOTIATED,
            accepted=_implicit(12, univ.Boolean()),
            program_id_=_text(110),
            program_=_text(111),
            version_=_text(112),
            information_=_unread(11),
            other_=_unread(201),
        ),
    ),
    search=_implicit(
        23,
        _sequence(
            reference_=_text(2),
            total=_integer(23),
            returned=_integer(24),
            next=_integer(25),
            succeeded=_implicit(22, univ.Boolean()),
            set_status_=_integer(26),
            status_=_integer(27),
            records_=_RECORDS,
            information_=_unread(203),
            other_=_unread(201),
        ),
    ),
    present=_implicit(
        25,
        _sequence(
            reference_=_text(2),
            returned=_integer(24),
            next=_integer(25),
            status=_integer(27),
            records_=_RECORDS,
            other_=_unread(201),
        ),
    ),
    close=_unread(48),
)
