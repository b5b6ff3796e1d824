"""Writing where the disk is full, another program holds a file, or another build is at work."""

import errno
import os
from pathlib import Path

import openpyxl
import pytest
from lxml.etree import SerialisationError
from support.papers import slip, words

from slipbook import SlipbookError
from slipbook.store.files import scratch, sweep, write_file
from slipbook.store.ledger import Ledger


def failing(error):
    def fail(*arguments, **options):
        raise error

    return fail


def refuse(patch, method, pattern):
    """Makes a method of `Path` fail as it does on Windows for an open file, where its last path fits the pattern."""
    real = getattr(Path, method)

    def guarded(*paths, **options):
        if paths[-1].match(pattern):
            raise PermissionError
        return real(*paths, **options)

    patch.setattr(Path, method, guarded)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "new").mkdir()
    slip(tmp_path / "new", 1, words("1.01", "8 hours", "6 hours"))
    return tmp_path / "new"


@pytest.mark.parametrize("held", ["bwm/index.html", "bwm/tables/limits.csv"])
def test_the_index_catches_up_with_a_book_that_an_earlier_build_could_not_write(
    bells, folder, tmp_path, monkeypatch, held
):
    def pages(root):
        return {path.relative_to(root): path.read_bytes() for path in root.rglob("*.html")}

    with monkeypatch.context() as patch:
        refuse(patch, "replace", held)
        assert "close it" in bells.build(folder, out=tmp_path / "resumed").problems[0]
    assert bells.build(folder, out=tmp_path / "resumed").problems == ()
    bells.build(folder, out=tmp_path / "whole")
    assert pages(tmp_path / "resumed") == pages(tmp_path / "whole")


def test_a_build_with_no_room_for_its_stamps_is_done_and_the_next_does_it_again(bells, folder, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Ledger, "put_stamp", failing(SlipbookError("the disk is full; nothing was changed")))
        built = bells.build(folder)
    assert (built.written, built.problems, built.index.is_file()) == (("bwm",), (), True)
    assert [bells.build(folder).written for _ in range(2)] == [("bwm",), ()]


@pytest.mark.parametrize("name", [".0123456789ab.part", "figures/0123456789abcdef.png"])
def test_a_leftover_that_is_held_open_does_not_stop_a_build(bells, folder, monkeypatch, name):
    write_file(bells.path / "compiled_rules/bwm" / name, b"left")
    refuse(monkeypatch, "unlink", name)
    assert bells.build(folder).written == ("bwm",)


def test_a_file_is_written_although_another_build_sweeps_its_folder(tmp_path, monkeypatch):
    def swept_first(aside, path):
        monkeypatch.undo()
        sweep(tmp_path)
        aside.replace(path)

    monkeypatch.setattr(Path, "replace", swept_first)
    write_file(tmp_path / "index.html", b"whole")
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("index.html", b"whole")]


def test_a_file_that_another_build_renames_does_not_stop_this_one(bells, folder, monkeypatch):
    aside, is_file = bells.path / "compiled_rules/bwm/.0123456789ab.part", Path.is_file

    def gone_once_seen(path):
        found = is_file(path)
        if path == aside:
            aside.unlink()
        return found

    write_file(aside, b"")
    monkeypatch.setattr(Path, "is_file", gone_once_seen)
    assert bells.build(folder).written == ("bwm",)


def test_a_pdf_with_no_room_for_temporary_files_says_so(bells, tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "write_bytes", failing(OSError(errno.ENOSPC, "No space left on device")))
    with pytest.raises(SlipbookError, match=r"temporary files cannot be written \(No space"):
        bells.publish("bwm", "pdf", tmp_path / "bwm.pdf")


def test_a_workbook_with_no_room_for_temporary_files_says_so(bells, tmp_path, monkeypatch):
    monkeypatch.setattr(openpyxl.Workbook, "save", failing(SerialisationError("IO_ENOSPC")))
    with pytest.raises(SlipbookError, match="disk has room"):
        bells.export_tables("bwm", "xlsx", tmp_path / "bwm.xlsx")


def test_work_stands_although_its_temporary_folder_cannot_be_removed(monkeypatch):
    with monkeypatch.context() as patch, scratch() as folder:
        patch.setattr(os, "rmdir", failing(OSError(errno.ENOTEMPTY, "The directory is not empty")))
    folder.rmdir()
