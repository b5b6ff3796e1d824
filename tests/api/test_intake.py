import itertools

import pytest
from support.papers import EDITION, edition, slip, words

from slipbook import InputError, NotFoundError, State, Workspace


def ledger(cell):
    return (cell.path / "slipbook.db").read_bytes()


def test_a_slip_changes_the_book_from_its_date(bells, tmp_path):
    (added,) = bells.add("bwm", slip(tmp_path, 1, words("1.01", "8 hours", "6 hours")))
    assert [entry.state for entry in added.entries] == [State.APPLIED]
    assert "8 hours" in bells.show("bwm", "1.01", as_of="2022-12-31").text
    assert "6 hours" in bells.show("bwm", "1.01", as_of="01.01.2023").text


def test_any_order_of_adding_gives_the_same_history(tmp_path):
    steps = [("8 hours", "6 hours"), ("6 hours", "4 hours"), ("4 hours", "2 hours")]
    files = [slip(tmp_path, number, words("1.01", *step)) for number, step in enumerate(steps, 1)]
    histories = []
    for position, order in enumerate(itertools.permutations(files)):
        cell = Workspace(tmp_path / str(position))
        cell.add("bwm", order[0])
        cell.import_edition("bwm", edition(tmp_path))
        for file in order[1:]:
            cell.add("bwm", file)
        histories.append(cell.history("bwm"))
    assert all(history == histories[0] for history in histories)
    assert "2 hours" in cell.show("bwm", "1.01").text


def test_a_second_copy_in_another_encoding_changes_nothing(bells, tmp_path):
    file = slip(tmp_path, 1, words("1.01", "8 hours", "6 hours"))
    bells.add("bwm", file)
    before = bells.history("bwm")
    copy = tmp_path / "COPY.DOC"
    copy.write_text(file.read_text(encoding="utf-8"), encoding="utf-16", newline="\r\n")
    assert [added.new for added in bells.add("bwm", file, copy)] == [False, False]
    assert bells.history("bwm") == before


BAD = {
    "empty": lambda folder: edition(folder, "bad.txt", ""),
    "not a slip": lambda folder: edition(folder, "bad.txt", "Tea will be served in the canteen at four."),
    "belongs to Accident Manual": lambda folder: slip(
        folder, 2, words("101", "a", "b"), book="Accident Manual 2020", name="bad.txt"
    ),
    "belongs to BWM 2009": lambda folder: slip(
        folder, 2, words("1.01", "a", "b"), book="Block Working Manual 2009", name="bad.txt"
    ),
    "different slip 1": lambda folder: slip(folder, 1, words("1.01", "8 hours", "7 hours"), name="bad.txt"),
    "no such file": lambda folder: folder / "bad.txt",
}


@pytest.mark.parametrize("cause", BAD)
def test_bad_input_is_named_and_leaves_the_workspace_as_it_was(bells, tmp_path, cause):
    bells.add("bwm", slip(tmp_path, 1, words("1.01", "8 hours", "6 hours")))
    before = ledger(bells)
    with pytest.raises(InputError, match=rf"bad\.txt: .*{cause}"):
        bells.add("bwm", slip(tmp_path, 3, words("1.02", "3 days", "2 days")), BAD[cause](tmp_path))
    assert ledger(bells) == before


def test_a_refusal_does_not_make_a_workspace(tmp_path):
    cell = Workspace(tmp_path / "cell")
    with pytest.raises(InputError, match="belongs to BWM"):
        cell.add("irsem", slip(tmp_path, 1, words("1.01", "8 hours", "6 hours")))
    assert not cell.path.exists()


@pytest.mark.parametrize("name", ["../up", "a/b", "con", "", "trailing."])
def test_a_name_that_cannot_be_a_folder_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="cannot name a book"):
        Workspace(tmp_path).import_edition(name, edition(tmp_path))


def test_an_edition_is_replaced_only_by_a_named_person(bells, tmp_path):
    assert not bells.import_edition("BWM", edition(tmp_path)).new
    other = edition(tmp_path, "other.txt", EDITION.replace("3 days", "5 days"))
    with pytest.raises(InputError, match="already has an edition"):
        bells.import_edition("bwm", other)
    bells.import_edition("bwm", other, replace_by="Rules Officer")
    assert "5 days" in bells.show("bwm", "1.02").text


def test_a_slip_is_not_imported_as_an_edition(tmp_path):
    with pytest.raises(InputError, match="not an edition"):
        Workspace(tmp_path).import_edition("bwm", slip(tmp_path, 1, words("1.01", "8 hours", "6 hours")))


def test_a_withdrawn_slip_takes_its_decisions_with_it(bells, tmp_path):
    bells.add("bwm", slip(tmp_path, 1, words("1.01", "8 hours", "6 hours")))
    bells.reject("bwm", "1/1", by="Rules Officer", why="a draft")
    bells.withdraw("bwm", "1", by="Rules Officer")
    with pytest.raises(NotFoundError):
        bells.history("bwm").entry("1/1")
    bells.add("bwm", slip(tmp_path, 1, words("1.01", "8 hours", "7 hours")))
    assert "7 hours" in bells.show("bwm", "1.01").text


def test_add_warns_of_a_reference_that_the_slip_breaks(bells, tmp_path):
    (added,) = bells.add("bwm", slip(tmp_path, 1, "Para 1.02 is deleted."))
    (warning,) = added.warnings
    assert "1.03" in warning and "1.02" in warning
