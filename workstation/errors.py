"""The one kind of error that a person is shown."""


class AsientoError(Exception):
    """Work could not be done. The text, already translated, names the cause and the place."""


class AwayError(AsientoError):
    """The server that holds the catalogue cannot be reached just now."""
