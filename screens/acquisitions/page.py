"""What the lists of acquisitions share."""

from collections.abc import Callable, Mapping
from typing import Any

from screens.acquisitions.form import AcquisitionsForm, Answers
from screens.lists.page import ListPage
from workstation.acquisitions import funds, limits

_MOST_WARNINGS = 3


class AcquisitionsList[T](ListPage[T]):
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

    def warn_of_low_funds(self) -> None:
        self.background(
            lambda: limits.warnings(self.catalogue, funds.statements(self.catalogue)),
            lambda warnings: self.stand("\n".join(warnings[:_MOST_WARNINGS]), "bold"),
            group="low funds",
        )
