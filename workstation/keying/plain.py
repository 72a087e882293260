"""Findings in the words of a worksheet, for somebody who knows no MARC."""

import re

from workstation.checks.finding import Finding
from workstation.language import M_, N_, Message

_NOTATION = re.compile(
    r"\$[a-z0-9]\b|\b0[0-9]{2}\b|\b[1-8](?:[0-9]{2}|XX)\b|LDR|MARC|(?i:indica[dt]or|leader|cabecera)"
)
_QUOTED = re.compile(r"“[^”]*”|«[^»]*»")
_TAGS_ASIDE = re.compile(r" \((?:[0-9]{3}(?:, | or | o )?)+\)")
_ALREADY_PLAIN = ("descriptor-", "heading-", "profile-", "inventory-", "barcode-", "copy-", "status-")
_BY_CODE = {
    "date-disagrees": N_("The year does not agree with the date coded in the record."),
    "date-type-disagrees": N_("The year does not agree with the date coded in the record."),
    "language-disagrees": N_("The record names two different languages as the main one."),
    "country-disagrees": N_("The record names two different countries of publication."),
    "illustrations-disagree": N_("The illustrations do not agree with those coded in the record."),
    "nonfiling-disagrees": N_("The title will not be filed under the right word."),
    "punctuation": N_("The punctuation is not the usual one."),
    "name-syntax": N_("Type one name, as in Rulfo, Juan, 1917-1986."),
    "isbn-invalid": N_("This is not a valid ISBN. Compare it with the item."),
    "issn-invalid": N_("This is not a valid ISSN. Compare it with the item."),
    "collation-syntax": N_("Type a number, with its unit if that is not the usual one."),
}


def in_plain_words(finding: Finding) -> Finding:
    if finding.code.startswith(_ALREADY_PLAIN):
        return finding
    values = dict(finding.message.values)
    if finding.code in _BY_CODE:
        message = Message(_BY_CODE[finding.code])
    elif "where" in values and "expected" in values and finding.tag not in ("LDR", "008"):
        message = M_("Expected {expected}.", expected=values["expected"])
    elif "where" in values and "list" in values:
        message = M_("{found} is not in use. F2 lists the choices.", found=values["found"])
    elif not _NOTATION.search(_QUOTED.sub("", said := _TAGS_ASIDE.sub("", str(finding.message)))):
        message = Message(said)
    else:
        message = M_("Something in the record's coding needs a cataloguer. F4 shows it.")
    return finding._replace(message=message)
