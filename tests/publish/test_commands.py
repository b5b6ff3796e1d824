import json

from support.papers import run
from support.published import text_of


def test_the_format_follows_the_ending_and_held_items_are_reported(example, tmp_path):
    done = run(example, "publish", "irsem", "--out", tmp_path / "new" / "signals.md", "--from", "base", "--json")
    assert json.loads(done.stdout) == {"path": str(tmp_path / "new" / "signals.md"), "awaiting_review": 1}
    assert "Changes since the edition are marked" in text_of(tmp_path / "new" / "signals.md")


def test_a_bulletin_covers_the_last_slip_unless_told_otherwise(example, tmp_path):
    run(example, "bulletin", "gsr", "--out", tmp_path / "last.html")
    run(example, "reprints", "gsr", "--from", "base", "--to", "1", "--out", tmp_path / "range.html")
    assert "Change bulletin: Slip 2" in text_of(tmp_path / "last.html")
    assert "Reprints: Changes from the edition to slip 1" in text_of(tmp_path / "range.html")


def test_a_folder_given_for_a_file_is_refused_in_one_line(example, tmp_path):
    done = run(example, "publish", "gsr", "--format", "md", "--out", tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "is a folder" in done.stderr
