"""The ways in which programs hard-wrap text."""

import re
import textwrap


def _fold(line, width):
    """As `fold -s` does: tabs reach to their stops, and the blank at a break stays at the line's end."""
    pieces = [""]
    for word in re.findall(r"[^ \t]*[ \t]|[^ \t]+", line):
        if pieces[-1] and len((pieces[-1] + word).expandtabs()) > width:
            pieces.append("")
        pieces[-1] += word
    return "\n".join(pieces)


def _each_line(wrap):
    return lambda text, width: "\n".join(wrap(line, width) for line in text.split("\n"))


WRAPPERS = {
    "keeping blanks": _each_line(_fold),
    "keeping tabs": _each_line(lambda line, n: textwrap.fill(line, n, expand_tabs=False, replace_whitespace=False)),
    "expanding tabs": _each_line(textwrap.fill),
}
cut_anywhere = _each_line(lambda line, width: "\n".join(line[at : at + width] for at in range(0, len(line), width)))
