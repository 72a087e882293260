"""The program in a real terminal, whose socket is in the current folder."""

import os
import subprocess
import sys
import time
from pathlib import Path

from tests.support import judge

PROGRAM = os.environ.get("ASIENTO_PROGRAM") or str(Path(sys.executable).with_name("asiento"))


class Terminal:
    def __init__(self, *arguments):
        self.tmux("new-session", "-d", "-x", "80", "-y", "24", "env", PROGRAM, *arguments)

    def __enter__(self):
        return self

    def __exit__(self, *_exception):
        self.tmux("kill-server")
        Path("tmux.socket").unlink()

    def tmux(self, *arguments):
        command = [judge("tmux"), "-u", "-f", os.devnull, "-S", "tmux.socket", *arguments]
        return subprocess.run(command, capture_output=True, text=True).stdout

    def keys(self, *keys):
        self.tmux("send-keys", *keys)

    def shows(self, text):
        deadline = time.monotonic() + 60
        while text not in (screen := self.tmux("capture-pane", "-p")):
            assert time.monotonic() < deadline, f"never came: {text}\n{screen}"
            time.sleep(0.05)
        return screen
