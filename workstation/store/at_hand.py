"""A small file on this computer, for what a catalogue on a server must keep even while that is away."""

from workstation.files import unwritable
from workstation.store import migrations
from workstation.store.address import Server, local_stand_in
from workstation.store.database import Database
from workstation.store.sqlite.engine import SqliteEngine
from workstation.store.sqlite.searching.full_text import FullText


class AtHand(Database):
    def __init__(self, server: Server) -> None:
        path = local_stand_in(server).with_suffix(".drafts")
        try:
            path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        except OSError as error:
            raise unwritable(path, error) from error
        super().__init__(SqliteEngine(path, False), "", False)
        self.words = FullText(self)
        migrations.bring_up_to_date(self)

    def admit(self) -> None:
        """Rights are the server's to check."""
