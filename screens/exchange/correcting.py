"""What an edited export would change in the records, shown before it does."""

from collections.abc import Callable

from screens.authority.preview import ChangePreview
from workstation.intake.correction.job import Correction
from workstation.intake.previewing import Preview
from workstation.intake.rewriting import Done
from workstation.language import _, format_count
from workstation.progress import Progress

_MOST_REMARKS = 6


class CorrectionPreview(ChangePreview):
    """`job` is the correction as it was last rehearsed or applied."""

    MANUAL = "exchange"

    def __init__(self, name: str, begin: Callable[[], Correction]) -> None:
        def rehearse(progress: Progress) -> Preview:
            self.job = begin()
            self.job.rehearse(self.catalogue, progress)
            return self.job.preview

        def apply(progress: Progress) -> Done:
            self.job = begin()
            self.job.apply(self.catalogue, progress)
            return self.job.done or Done(0, 0)

        super().__init__(_("Corrections from {source}").format(source=name), rehearse, apply)

    def remarks(self) -> list[str]:
        troubles = self.job.troubles()
        if more := len(troubles[_MOST_REMARKS:]):
            troubles[_MOST_REMARKS:] = [_("… and {count} more").format(count=format_count(more))]
        return [str(self.job), *troubles]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        only_held = action == "apply" and bool(self.ready and self.job.held)
        return only_held or super().check_action(action, parameters)
