import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from support.papers import slip, words

from slipbook import InputError, SlipbookError, Workspace
from slipbook.store import connection, schema, versions
from slipbook.store.files import write_file


def sql(cell, statement):
    with closing(sqlite3.connect(cell.path / "slipbook.db", isolation_level=None)) as database:
        return database.execute(statement).fetchall()


@pytest.mark.parametrize("statement", ["DELETE FROM editions", "UPDATE sources SET name = 'other'"])
def test_the_ledger_is_append_only(bells, statement):
    with pytest.raises(sqlite3.IntegrityError, match="append-only"):
        sql(bells, statement)


def test_a_newer_format_is_refused_untouched(bells, tmp_path):
    sql(bells, f"PRAGMA user_version = {len(schema.MIGRATIONS) + 1}")
    before = (bells.path / "slipbook.db").read_bytes()
    with pytest.raises(InputError, match="newer slipbook"):
        bells.books()
    with pytest.raises(InputError, match="newer slipbook"), connection.writing(bells.path):
        pass
    assert (bells.path / "slipbook.db").read_bytes() == before


def test_an_older_format_is_migrated_when_it_is_opened(bells, monkeypatch):
    monkeypatch.setattr(schema, "MIGRATIONS", (*schema.MIGRATIONS, ("CREATE TABLE later (thing TEXT)",)))
    assert bells.books() == ("bwm",)
    assert sql(bells, "PRAGMA user_version") == [(len(schema.MIGRATIONS),)]


def test_a_file_that_is_no_ledger_is_named(tmp_path):
    (tmp_path / "slipbook.db").write_bytes(b"not a database, but long enough to be looked at" * 9)
    with pytest.raises(SlipbookError, match=r"slipbook\.db: the workspace is damaged"):
        Workspace(tmp_path).books()


def test_stored_versions_share_their_unchanged_provisions(bells, tmp_path):
    bells.add("bwm", slip(tmp_path, 1, words("1.01", "8 hours", "6 hours")))
    history = bells.history("bwm")
    again = versions.unpack(versions.pack(history))
    assert again == history
    old, new = ({str(p.address): p for p in version.book.walk()} for version in again.versions)
    assert old["1.02"] is new["1.02"]


def test_a_file_that_another_program_holds_open_is_left_whole(tmp_path, monkeypatch):
    def locked(self, target):
        raise PermissionError

    write_file(tmp_path / "manual.docx", b"old")
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(SlipbookError, match="close it"):
        write_file(tmp_path / "manual.docx", b"new")
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("manual.docx", b"old")]
