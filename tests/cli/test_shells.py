"""Arguments as Windows passes them, and output that cannot be delivered, brought about on any system."""

import errno
import json
import os
import subprocess
import sys

import pytest
from support.papers import edition, run, slip, words

AS_ON_WINDOWS = """
import os, types, typer.core
typer.core.os = types.SimpleNamespace(**vars(os) | {"name": "nt"})
"""
FAILING_OUTPUT = """
import io, os, stat, sys
class Failing(io.FileIO):
    def write(self, data):
        if stat.S_ISFIFO(os.fstat(1).st_mode):
            raise OSError({0}, os.strerror({0}))
        return len(data)
sys.stdout = io.TextIOWrapper(io.BufferedWriter(Failing(1, "w", closefd=False)))
"""


def run_after(prelude, cell, *arguments):
    script = f"{prelude}\nfrom slipbook.cli import main\nmain()"
    line = [sys.executable, "-c", script, "-C", cell.path, *arguments]
    return subprocess.run(line, capture_output=True, encoding="utf-8", cwd=cell.path.parent)


def test_a_reason_is_recorded_as_it_was_typed(bells, tmp_path):
    bells.add("bwm", slip(tmp_path, 1, words("1.01", "8 hours", "6 hours")))
    run_after(AS_ON_WINDOWS, bells, "reject", "bwm", "1/1", "--by", "ce?l", "--why", "~ 5%% of %PATH% or $PATH")
    assert [(one.by, one.why) for one in bells.history("bwm").decisions] == [("ce?l", "~ 5%% of %PATH% or $PATH")]


def test_brackets_in_a_name_never_pick_another_file(bells, tmp_path):
    slip(tmp_path, 1, words("1.01", "8 hours", "6 hours"), name="slip1.txt")
    slip(tmp_path, 2, words("1.02", "3 days", "2 days"), name="slip[1].txt")
    done = run_after(AS_ON_WINDOWS, bells, "add", "bwm", "slip[1].txt", "--json")
    assert [one["number"] for one in json.loads(done.stdout)["added"]] == ["2"]


def test_wildcards_and_home_are_expanded_where_the_shell_left_them(bells, tmp_path):
    (tmp_path / "new [2023]").mkdir()
    for number in (2, 1):
        slip(tmp_path / "new [2023]", number, words("1.01", "8 hours", "6 hours"))
    home = os.environ | {"HOME": str(tmp_path), "USERPROFILE": str(tmp_path)}
    done = run(bells, "add", "bwm", "~/new [2023]/*.txt", "--json", env=home)
    assert [one["number"] for one in json.loads(done.stdout)["added"]] == ["1", "2"]
    assert run(bells, "import", "copy", edition(tmp_path).with_name("man*.txt")).returncode == 0


@pytest.mark.parametrize("arguments", [["show", "bwm"], ["status", "--json"]])
def test_a_reader_that_leaves_ends_the_command_quietly(bells, arguments):
    done = run_after(FAILING_OUTPUT.format(errno.EINVAL), bells, *arguments)
    assert (done.returncode, done.stderr) == (1, "")


@pytest.mark.parametrize("arguments", [["show", "bwm"], ["status", "--json"], ["show", "absent", "--json"]])
def test_output_sent_to_a_full_disk_fails_in_one_line(bells, arguments):
    done = run_after(FAILING_OUTPUT.format(errno.ENOSPC), bells, *arguments)
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1)
