"""What the lists of acquisitions share."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from screens.acquisitions.form import AcquisitionsForm, Answers
from screens.lists.page import ListPage

T = TypeVar("T")


class AcquisitionsList(ListPage[T]):
    PANE = 2
    MANUAL = "acquisitions"

    def open_form(
        self,
        name: str,
        commit: Callable[[Answers], object],
        given: Mapping[str, object] | None = None,
        heading: str = "",
        then: Callable[[Any], object] = bool,
    ) -> None:
        self.ask(AcquisitionsForm(self.catalogue, name, commit, given, heading), then)
