"""Tables of text cells, laid out for a terminal or a notebook."""

import html
from collections.abc import Sequence
from typing import NamedTuple


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    # The columns that hold words, and so are aligned on the left.
    left: Sequence[int] = (0,)

    def text(self) -> str:
        lines = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        layout = "  ".join(f"{{:{'<' if place in self.left else '>'}{width}}}" for place, width in enumerate(widths))
        return "\n".join(layout.format(*line).rstrip() for line in lines)

    def html(self) -> str:
        def line(tag: str, cells: Sequence[str]) -> str:
            sides = ["left" if place in self.left else "right" for place in range(len(cells))]
            tagged = (
                f'<{tag} style="text-align:{side}">{escaped(cell)}</{tag}>'
                for side, cell in zip(sides, cells, strict=True)
            )
            return f"<tr>{''.join(tagged)}</tr>"

        body = "\n".join(line("td", row) for row in self.rows)
        return f"<table>\n<thead>{line('th', self.header)}</thead>\n<tbody>\n{body}\n</tbody>\n</table>"


def escaped(text: str) -> str:
    """Text for a notebook's HTML. Two dollar signs in one element would start mathematics there."""
    return html.escape(text).replace("$", "<span>$</span>")
