"""Keeping what is typed while the application starts."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def holding_keys() -> Iterator[None]:
    """Leave keys untouched in the terminal's buffer, which would otherwise take Ctrl+S as `stop output`."""
    if sys.platform == "win32" or not sys.stdin.isatty():
        yield
        return
    import termios

    before = termios.tcgetattr(sys.stdin)
    input_modes, output_modes, control_modes, local_modes, *rest = before
    input_modes &= ~(termios.IXON | termios.ICRNL)
    local_modes &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN)
    termios.tcsetattr(
        sys.stdin, termios.TCSANOW, [input_modes, output_modes, control_modes, local_modes, *rest]
    )
    try:
        yield
    finally:
        # The terminal is gone after a dropped connection.
        with suppress(termios.error):
            termios.tcsetattr(sys.stdin, termios.TCSANOW, before)
