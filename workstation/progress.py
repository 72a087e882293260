"""How a long job tells of its progress."""

from collections.abc import Callable

Progress = Callable[[int, int], None]
"""Told how much is done, and of how much. It cancels the job by raising."""


def unwatched(done: int, total: int) -> None:
    """For a job that nobody watches."""
