"""What the profile's lists share: reading the profile, and changing it through a form."""

import asyncio
from collections.abc import Callable

from screens.form.editor import Choice, Search
from screens.form.page import FormPage
from screens.form.pick import among
from screens.lists.page import ListPage
from workstation.keying.typed import starting_values
from workstation.language import _
from workstation.profile.editing import described_fields
from workstation.profile.library import EVERY_FIELD, Documents, Profile
from workstation.profile.worksheet import Values, WorksheetField
from workstation.settings.profile import change_profile, load_profile

Change = Callable[[Profile, Values], Documents]


class ProfileForm(FormPage[Profile]):
    """A change that is refused leaves the form as it was typed."""

    MANUAL = "profile"

    def __init__(self, profile: Profile, name: str, change: Change, given: Values, heading: str = "") -> None:
        worksheet = profile.worksheet(name)
        super().__init__(worksheet, starting_values(profile, worksheet) | given, heading=heading)
        self._change = change

    async def submit(self, values: Values) -> None:
        def change(profile: Profile) -> Documents:
            return self._change(profile, values)

        self.dismiss(await asyncio.to_thread(change_profile, self.catalogue, change))

    def choices_for(self, field: WorksheetField) -> Search | None:
        if field.choices != "fields":
            return None
        fields = [Choice(one.name, str(one.label), one.name) for one in described_fields(self.profile)]
        return among([*fields, Choice(EVERY_FIELD, _("Every field"), EVERY_FIELD)])


class ProfileList[T](ListPage[T]):
    PANE = 2
    MANUAL = "profile"

    @property
    def profile(self) -> Profile:
        return load_profile(self.catalogue)

    def edit(self, form: str, change: Change, given: Values, heading: str = "") -> None:
        self.app.push_screen(ProfileForm(self.profile, form, change, given, heading))

    def amend(self, change: Callable[[Profile], Documents]) -> None:
        self.change(lambda: change_profile(self.catalogue, change))
