import shutil
from pathlib import Path

import pytest
from support.papers import EDITION, edition, slip, words

from slipbook import InputError, State, Workspace, write_example

ROOT = Path(__file__).resolve().parents[2]
SECOND_PART = EDITION.replace("CHAPTER I", "CHAPTER II").replace("1.0", "2.0")


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "नियम and slips"
    folder.mkdir()
    edition(folder)
    slip(folder, 1, words("1.01", "8 hours", "6 hours"))
    return folder


def test_the_example_gives_three_books_and_one_item_to_review(example):
    assert example.books() == ("bwm", "gsr", "irsem")
    entries = [(book, entry) for book in example.books() for entry in example.status(book).entries]
    assert [(book, entry.id) for book, entry in entries if entry.state is State.NEEDS_REVIEW] == [("irsem", "2/1")]
    assert sum(entry.state is State.APPLIED for _, entry in entries) == 11
    assert sum(entry.state is State.NOTED for _, entry in entries) == 1
    assert "120 seconds" in example.show("gsr", "SR 3.01.2").text


def test_the_committed_rule_tables_are_fresh(example):
    def tables(root):
        files = (root / "compiled_rules").glob("*/tables/*")
        return {f.relative_to(root): f.read_bytes() for f in files if f.suffix in (".csv", ".json")}

    assert tables(example.path)
    assert tables(ROOT) == tables(example.path), "run `slipbook build` in the project's folder, with no slipbook.db"


def test_build_redoes_only_what_changed(folder, tmp_path):
    cell = Workspace(tmp_path / "cell")
    assert cell.build(folder).written == ("bwm",)
    again = cell.build(folder)
    assert (again.taken, again.written) == ((), ())
    (cell.path / "compiled_rules/bwm/index.html").unlink()
    assert cell.build(folder).written == ("bwm",)
    slip(folder, 2, words("1.02", "3 days", "2 days"))
    assert cell.build(folder).taken == ("slip2.txt",)


def test_build_goes_on_past_bad_files_and_ignores_litter(folder, tmp_path):
    for name in ("~$slip1.docx", "Thumbs.db", ".DS_Store", "cut.pdf"):
        (folder / name).write_bytes(b"%PDF-1.7\n\x00\x01")
    edition(folder, "menu.txt", "Tea will be served in the canteen at four.")
    cell = Workspace(tmp_path / "cell")
    built = cell.build(folder)
    assert [problem.split(":")[0] for problem in built.problems] == ["cut.pdf", "menu.txt"]
    assert "6 hours" in cell.show("bwm", "1.01").text


def test_a_paper_only_in_hindi_is_reported_as_unread(tmp_path):
    edition(tmp_path, "hindi.txt", "".join(f"{item}. गाड़ी की गति पंद्रह से अधिक नहीं होगी।\n" for item in (1, 2, 3)))
    cell = Workspace(tmp_path / "cell")
    assert cell.build(tmp_path).problems == ("hindi.txt: is only in Hindi, so it is unread; give its English version",)
    assert cell.books() == ()


def test_a_workspace_can_be_its_own_folder_of_documents(folder):
    cell = Workspace(folder)
    cell.build(folder)
    again = cell.build(folder)
    assert (again.taken, again.problems) == ((), ())


@pytest.mark.parametrize("together", [True, False])
def test_the_files_of_one_edition_are_joined_in_order(folder, tmp_path, together):
    cell = Workspace(tmp_path / "cell")
    if not together:
        cell.build(folder)
    edition(folder, "another part.txt", SECOND_PART)
    cell.build(folder)
    assert cell.books() == ("bwm",)
    assert [str(p.address) for p in cell.show("bwm").provisions if p.children] == ["Chapter I", "Chapter II"]


def test_an_edition_that_comes_later_completes_a_partial_book(folder, tmp_path):
    cell = Workspace(tmp_path / "cell")
    (folder / "manual.txt").unlink()
    cell.build(folder)
    assert cell.status("bwm").partial
    edition(folder)
    cell.build(folder)
    assert not cell.status("bwm").partial
    assert cell.show("bwm", "1.01").text == "The bell shall be tried every 6 hours."


def test_an_edited_edition_is_reported_and_not_taken(folder, tmp_path):
    cell = Workspace(tmp_path / "cell")
    cell.build(folder)
    edition(folder, text=EDITION.replace("3 days", "9 days"))
    assert "--replace-by" in cell.build(folder).problems[0]
    assert "3 days" in cell.show("bwm", "1.02").text


def test_slips_of_another_edition_begin_another_book(folder, tmp_path):
    slip(folder, 1, words("1.01", "8", "4"), book="Block Working Manual 2009", name="old.txt")
    cell = Workspace(tmp_path / "cell")
    cell.build(folder)
    assert cell.books() == ("bwm", "bwm-cr-2009")


def test_the_example_never_overwrites_a_file(tmp_path):
    changed = next(write_example(tmp_path).rglob("*.txt"))
    changed.write_text("mine", encoding="utf-8")
    with pytest.raises(InputError, match="exists"):
        write_example(tmp_path)


def test_real_slips_alone_give_partial_books_and_record_the_approval(documents, tmp_path):
    shutil.copytree(documents / "slips", tmp_path / "corpus", ignore=shutil.ignore_patterns("*.pdf"))
    (tmp_path / "corpus").chmod(0o755)
    cell = Workspace(tmp_path)
    assert cell.build().problems == ()
    assert cell.books() == ("approvals", "bwm", "gsr", "irsem")
    for book in ("bwm", "gsr", "irsem"):
        assert cell.status(book).partial
        assert "partial" in (tmp_path / "compiled_rules" / book / "index.html").read_text(encoding="utf-8")
    (approval,) = cell.status("approvals").papers
    assert len(approval.terms.stipulations) == 13
    assert cell.diff("approvals") == ()
    assert cell.status("approvals").standing == "Approvals and circulars only."
