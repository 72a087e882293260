"""What the pages of consultation share."""

from screens.page import STYLES, Page


class ConsultPage[R](Page[R]):
    CSS_PATH = STYLES / "consult.tcss"
    MANUAL = "searching"
    AUTO_FOCUS = ""
    DEFAULT_CLASSES = "consulting"
