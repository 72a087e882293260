"""What the pages of consultation share."""

from typing import TypeVar

from screens.page import STYLES, Page

R = TypeVar("R")


class ConsultPage(Page[R]):
    CSS_PATH = STYLES / "consult.tcss"
    MANUAL = "searching"
    AUTO_FOCUS = ""
    DEFAULT_CLASSES = "consulting"
