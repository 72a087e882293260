"""The mouse and the clipboard in a real terminal, whose events differ from those that a pilot makes."""

import os

import pytest

from tests.support import put
from tests.terminal import Terminal

WHEEL_DOWN = "\x1b[<65;30;10M"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, catalogue):
    put(catalogue, "100 1# $a Rulfo, Juan.\n245 10 $a El llano en llamas")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ASIENTO_CATALOGUE", str(catalogue.path))
    for name in ("TMUX", "SSH_CONNECTION", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)


def point(terminal, text, past=0):
    """The column and line of a text on the screen, as a mouse reports them."""
    y, line = next((y, line) for y, line in enumerate(terminal.shows(text).splitlines(), 1) if text in line)
    return f"{line.index(text) + 1 + past};{y}"


def click(where):
    return f"\x1b[<0;{where}M\x1b[<0;{where}m"


def test_clicks_place_the_cursor_select_and_choose():
    with Terminal("new", "book") as terminal:
        terminal.shows("Title")
        terminal.keys("日本 Pedro Paramo")
        terminal.keys("-l", click(point(terminal, "Paramo", past=2)) + "de ")
        start, end = point(terminal, "Pedro de Paramo", past=2), point(terminal, " de Paramo", past=2)
        terminal.keys("-l", f"\x1b[<0;{start}M\x1b[<32;{end}M\x1b[<0;{end}mJuan")
        terminal.keys("-l", click(point(terminal, "Juan de Paramo", past=12)) * 2 + "Rulfo")
        terminal.shows("日本 Juan de Rulfo")

        terminal.keys("-l", click(point(terminal, "Author")) + "Rul")
        assert "Corporate author" in terminal.shows("│  Rulfo, Juan")
        terminal.keys("-l", click(point(terminal, "Rulfo, Juan")) + " X")
        terminal.shows("Rulfo, Juan X")

        terminal.keys("-l", click(point(terminal, "Language")))
        terminal.keys("F2")
        terminal.shows("▸ abk")
        assert "Albanian" not in terminal.shows("Afrikaans")
        terminal.keys("-l", WHEEL_DOWN)
        terminal.shows("Albanian")
        terminal.keys("-l", click(point(terminal, "Afrikaans")))
        terminal.shows("▸ Language         afr")
        terminal.keys("-l", WHEEL_DOWN)
        terminal.shows("▸ Country")


def test_boxes_side_by_side_are_clicked_and_share_the_desktops_clipboard(tmp_path, monkeypatch):
    clipboard, xclip = tmp_path / "clipboard", tmp_path / "xclip"
    clipboard.write_text("llano en\r\n")
    xclip.write_text(f'#!/bin/sh\nif [ "$3" = -o ]; then cat {clipboard}; else cat > {clipboard}; fi\n')
    xclip.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("DISPLAY", "none")
    with Terminal("consult") as terminal:
        terminal.keys("-l", click(point(terminal, "Best first")))
        terminal.shows("[x] Best first")
        terminal.keys("-l", click(point(terminal, "Title", past=10)))
        terminal.keys("C-v", "C-S-Left", "C-x", "y")
        terminal.shows("▸ Title llano y")
    assert clipboard.read_text() == "en"


def test_a_likely_duplicate_is_decided_by_two_clicks():
    with Terminal("new", "book") as terminal:
        terminal.shows("Title")
        terminal.keys("El llano en llamas", "Enter", "Enter", "Rulfo, Juan", "C-s")
        choice = click(point(terminal, "different work"))
        terminal.keys("-l", choice)
        assert "different work" in terminal.shows("▸ ").split("▸ ")[-1].splitlines()[0]
        terminal.keys("-l", choice)
        terminal.shows("record 2")
