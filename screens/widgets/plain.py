"""Users' text made safe for widgets that would read a string as markup."""

from rich.text import Text

from workstation.record.text import printable


def plain(text: str, style: str = "") -> Text:
    """For table cells, options, labels and border titles. Line breaks are kept."""
    return Text("\n".join(printable(line) for line in text.split("\n")), style=style)
