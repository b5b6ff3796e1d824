"""The commands that check a workspace: reread and verify."""

from typing import Annotated

import typer

from slipbook.cli.common import (
    BookArgument,
    JsonOption,
    counted,
    print_json,
    progress_bar,
    redline,
    say,
    suggest,
    workspace,
)

_CONTEXT_WORDS = 8


def reread(
    context: typer.Context,
    book: BookArgument,
    accept_by: Annotated[str | None, typer.Option(metavar="NAME", help="Accept the new reading.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Read the stored documents again and show what would change."""
    with progress_bar() as progress:
        found = workspace(context).reread(book, accept_by=accept_by, progress=progress)
    if as_json:
        print_json({"differences": found, "accepted": bool(found and accept_by)})
        return
    for one in found:
        say(one.subject + (" (new)" if one.stored is None else " (gone)" if one.fresh is None else ""), "bold")
        say(redline(one.stored or "", one.fresh or "", context_words=_CONTEXT_WORDS))
    if not found:
        say("The documents read just as they did.")
    elif accept_by:
        say(f"Accepted {counted(len(found), 'difference')}.")
        suggest(context, "status", book)
    else:
        suggest(context, "reread", book, "--accept-by", "NAME", lead=f"To accept {counted(len(found), 'difference')}")


def verify(
    context: typer.Context,
    remerge: Annotated[bool, typer.Option("--remerge", help="First store what a replay gives now.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Check the stored sources' hashes, and that a replay gives the stored versions."""
    cell = workspace(context)
    for book in cell.books() if remerge else ():
        cell.remerge(book)
    faults = cell.verify()
    if as_json:
        print_json({"books": cell.books(), "faults": faults})
    else:
        say("\n".join(faults) or f"{counted(len(cell.books()), 'book')} checked: sources and versions are sound.")
    if faults:
        raise typer.Exit(1)
