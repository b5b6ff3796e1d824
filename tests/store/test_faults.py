"""Real processes, really killed, starved of disk, or run at once."""

import shutil
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest
from support.papers import command, edition, run, slip, words

from slipbook import SlipbookError, Workspace
from slipbook.store import connection

DYING = Path(__file__).parents[1] / "support/dying.py"


def state(cell):
    return {book: (cell.history(book).versions, [e.state for e in cell.history(book).entries]) for book in cell.books()}


def outputs(cell):
    root = cell.path / "compiled_rules"
    return {path.relative_to(root): path.read_bytes() for path in root.rglob("*") if path.is_file()}


def dying(cell, at, arguments):
    line = [sys.executable, DYING, str(at), "-C", cell.path, *arguments]
    return subprocess.run(line, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("verb", ["import", "add", "accept", "build"])
def test_a_killed_command_leaves_the_old_state_or_the_new_and_the_next_run_finishes(bells, tmp_path, verb):
    bells.add("bwm", slip(tmp_path, 1, "Para 1.09 is revised as under:\n\nThe bell shall be tried every hour."))
    (tmp_path / "new").mkdir()
    second = slip(tmp_path / "new", 2, words("1.02", "3 days", "2 days"))
    arguments = {
        "import": ["import", "copy", edition(tmp_path)],
        "add": ["add", "bwm", second],
        "accept": ["accept", "bwm", "1/1", "--by", "Rules Officer", "--target", "1.01"],
        "build": ["build", second.parent],
    }[verb]

    def fresh(name):
        return Workspace(shutil.copytree(bells.path, tmp_path / name))

    whole = fresh("whole")
    writes = int(dying(whole, 0, arguments).stdout.split()[-1])
    assert state(whole) != state(bells)
    for at in sorted({2, writes // 2, writes}):
        cell = fresh(f"killed at {at}")
        assert dying(cell, at, arguments).returncode not in (0, 1, 2)
        assert state(cell) in (state(bells), state(whole))
        assert cell.verify() == ()
        assert run(cell, *arguments).returncode == 0
        assert (state(cell), outputs(cell)) == (state(whole), outputs(whole))


def test_a_full_disk_leaves_the_old_state_and_the_next_run_finishes(bells, tmp_path, monkeypatch):
    file = slip(tmp_path, 1, "Para 1.01 is revised as under:\n\n" + "The bell shall be tried hourly. " * 2000)
    before, connect = state(bells), sqlite3.connect

    def cramped(path, **options):
        database = connect(path, **options)
        database.execute("PRAGMA max_page_count = 1")  # SQLite raises this to the present size, and no further.
        return database

    with monkeypatch.context() as patch:
        patch.setattr(connection.sqlite3, "connect", cramped)
        with pytest.raises(SlipbookError, match="full; nothing was changed"):
            bells.add("bwm", file)
    assert state(bells) == before
    assert bells.add("bwm", file)[0].new


def test_commands_at_once_all_land(tmp_path):
    cell = Workspace(tmp_path / "cell")
    lines = [
        command(cell, "import", "bwm", edition(tmp_path)),
        command(cell, "add", "bwm", slip(tmp_path, 1, words("1.01", "8 hours", "6 hours"))),
        command(cell, "add", "bwm", slip(tmp_path, 2, words("1.01", "6 hours", "4 hours"))),
    ]
    running = [subprocess.Popen(line, stdout=subprocess.DEVNULL) for line in lines]
    assert [process.wait() for process in running] == [0, 0, 0]
    assert cell.show("bwm", "1.01").text == "The bell shall be tried every 4 hours."
    assert cell.verify() == ()


def test_of_two_decisions_at_once_only_one_stands(bells, tmp_path):
    bells.add("bwm", slip(tmp_path, 1, words("1.01", "8 hours", "6 hours")))
    lines = [command(bells, "reject", "bwm", "1/1", "--by", post, "--why", "error") for post in ("SM", "TI")]
    running = [subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) for line in lines]
    assert sorted(process.wait() for process in running) == [0, 1]
    assert len(bells.history("bwm").decisions) == 1
