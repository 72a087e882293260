"""Two calm themes."""

from textual.theme import Theme

DARK = Theme(
    name="asiento-dark",
    primary="#7aa6d6",
    secondary="#8fb8a8",
    accent="#e0b464",
    warning="#e0b464",
    error="#ef8a80",
    success="#8fc98f",
    foreground="#dde1e6",
    background="#15181d",
    surface="#1f242b",
    panel="#2b323c",
    dark=True,
)

LIGHT = Theme(
    name="asiento-light",
    primary="#24578f",
    secondary="#2f6b58",
    accent="#8a5a00",
    warning="#8a5a00",
    error="#b3261e",
    success="#256d2b",
    foreground="#1d2127",
    background="#fbfaf7",
    surface="#efede7",
    panel="#dedbd2",
    dark=False,
)
