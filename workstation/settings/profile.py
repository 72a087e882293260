"""What a library changed in its profile, kept in TinyDB: one document for each file."""

from collections.abc import Callable
from weakref import WeakKeyDictionary

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import _
from workstation.profile.library import FORMAT, LIBRARY_FILE, Documents, Profile, overlaid
from workstation.profile.shipped import shipped_documents, shipped_profile
from workstation.store import documents
from workstation.store.catalogue import Catalogue

_DATABASE = "profile"
_loaded: WeakKeyDictionary[Catalogue, tuple[int, Profile]] = WeakKeyDictionary()


def load_profile(catalogue: Catalogue) -> Profile:
    """The profile as it stands, changes made at another terminal included."""
    revision = documents.revision(catalogue, _DATABASE)
    if not revision:
        return shipped_profile()
    if catalogue.is_guessing():
        return _loaded[catalogue][1] if catalogue in _loaded else shipped_profile()
    if catalogue not in _loaded or _loaded[catalogue][0] != revision:
        _loaded[catalogue] = revision, _read(catalogue)
    return _loaded[catalogue][1]


def _read(catalogue: Catalogue) -> Profile:
    database = documents.reading(catalogue, _DATABASE)
    files, shipped = database.table("files").all(), dict(shipped_documents())
    if any(file["format"] > FORMAT for file in files):
        raise AsientoError(_("This catalogue's profile was written by a newer version of Asiento."))
    for origin in database.table("origin"):
        shipped[LIBRARY_FILE] = overlaid(shipped[LIBRARY_FILE], {"library": origin})
    return Profile(shipped, {file["name"]: file["content"] for file in files})


@needs(Right.SETTINGS)
def change_profile(catalogue: Catalogue, change: Callable[[Profile], Documents]) -> Profile:
    """Store what `change` makes of the library's own documents, under the lock, unless it is faulty."""
    from workstation.keying.vetting import vet

    with documents.editing(catalogue, _DATABASE) as database:
        present = _read(catalogue)
        own = change(present)
        vet(Profile(present.shipped, own))
        files = database.table("files")
        files.truncate()
        files.insert_multiple(
            {"name": name, "format": FORMAT, "content": content} for name, content in own.items() if content
        )
    return load_profile(catalogue)
