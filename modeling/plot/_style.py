"""What the pictures share."""

from matplotlib.axes import Axes

# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, PINK, SKY, RED = "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"
INK, GREY, PURPLE = "#222222", "#9A9A9A", "#5D3A9B"


def axes_for(given: Axes | None, width: float, height: float) -> Axes:
    if given is not None:
        return given
    from matplotlib import pyplot

    return pyplot.figure(figsize=(width, height), layout="constrained").add_subplot()


def literal(text: object) -> str:
    """A user's text as a label. Matplotlib reads $…$ as mathematics, and hides a legend entry that starts with _."""
    escaped = str(text).replace("$", r"\$")
    return f" {escaped}" if escaped.startswith("_") else escaped
