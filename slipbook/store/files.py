"""Reading and writing the user's files, so that a failure never leaves half of one."""

import secrets
import time
from pathlib import Path

from slipbook.model import InputError, SlipbookError

_REPLACE_TRIES = 5
_REPLACE_PAUSE = 0.1


def read_file(path: Path, most: int) -> bytes:
    """The bytes of a file of at most `most` bytes."""
    try:
        if not path.is_file():
            raise InputError(f"{path}: {'is a folder, not a file' if path.is_dir() else 'no such file'}")
        if path.stat().st_size > most:
            raise InputError(f"{path.name}: larger than the limit of {most // 2**20} MB; split it into parts")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from error


def write_file(path: Path, data: bytes) -> None:
    """Writes beside `path` and renames into place."""
    aside = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            aside.write_bytes(data)
            _replace(aside, path)
        finally:
            aside.unlink(missing_ok=True)
    except PermissionError as error:
        raise SlipbookError(f"{path}: cannot be written; close it if it is open in another program") from error
    except OSError as error:
        raise SlipbookError(f"{path}: cannot be written ({error.strerror})") from error


def sweep(folder: Path) -> None:
    """Removes what a killed `write_file` left under `folder`."""
    for leftover in folder.rglob("." + "[0-9a-f]" * 12 + ".part"):
        leftover.unlink(missing_ok=True)


def _replace(aside: Path, path: Path) -> None:
    # On Windows a virus scanner or the search indexer holds a new file for a moment.
    for _ in range(_REPLACE_TRIES - 1):
        try:
            aside.replace(path)
            return
        except PermissionError:
            time.sleep(_REPLACE_PAUSE)
    aside.replace(path)
