"""The `desk` command."""

import webbrowser
from typing import Annotated

import typer

from slipbook.cli.common import say, workspace


def desk(
    context: typer.Context,
    port: Annotated[int, typer.Option(min=0, max=65535, help="Default: any free port.", show_default=False)] = 0,
    browser: Annotated[bool, typer.Option(help="Open the pages in the default browser.")] = True,
) -> None:
    """Open the pages in which to post slips, settle doubts and draft the next slip."""
    from slipbook.desk.server import Server

    cell = workspace(context)
    # A damaged or newer workspace is refused here, in one line, and not in the browser.
    cell.books()
    server = Server(cell, port)
    say(f"The desk is open at {server.address}")
    say("Keep this window open while you work. Ctrl+C closes the desk.")
    if browser:
        webbrowser.open(server.address)
    server.run()
