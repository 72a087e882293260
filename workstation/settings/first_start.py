"""The questions that a new catalogue asks once, and what the answers change."""

from dataclasses import replace

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.store import documents, records
from workstation.store.catalogue import Catalogue
from workstation.store.documents import first_start
from workstation.store.documents.first_start import Answers
lazy from workstation.profile.editing import with_settings
lazy from workstation.settings.profile import change_profile, load_profile
lazy from workstation.store.dump import is_unused


def is_due(catalogue: Catalogue) -> bool:
    """A catalogue in which any work has been done is not new. Having records is the quickest sign of it."""
    if records.moment(catalogue) or first_start.load(catalogue):
        return False
    return catalogue.is_writable and is_unused(catalogue)


def answers(catalogue: Catalogue) -> Answers:
    """A library that was never asked is offered everything."""
    return first_start.load(catalogue) or Answers()


@needs(Right.SETTINGS)
def keep(catalogue: Catalogue, **given: bool) -> None:
    """With no answer, it only notes that the questions have been put."""
    with catalogue.transaction():
        first_start.save(catalogue, replace(answers(catalogue), **given))


def cataloguing_code(catalogue: Catalogue) -> str:
    return load_profile(catalogue).settings["rules"]


@needs(Right.SETTINGS)
def choose_cataloguing_code(catalogue: Catalogue, code: str) -> None:
    with catalogue.transaction():
        if code == cataloguing_code(catalogue):
            return
        known = answers(catalogue)
        untouched = documents.revision(catalogue, "profile") == known.profile_revision
        change_profile(catalogue, lambda profile: with_settings(profile, rules=code))
        if untouched:
            first_start.save(
                catalogue, replace(known, profile_revision=documents.revision(catalogue, "profile"))
            )
