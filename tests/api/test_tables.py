import re
import runpy
import shutil
from pathlib import Path

import pytest

from slipbook import ConflictError, InputError, NotFoundError, Workspace

BY = "Rules Officer"
EDITION = """# Hill Railway Operating Manual 2020

## CHAPTER 1

## WORKING

1.1 The speed over the viaduct shall not exceed 15 km/h.

1.2 A van shall not leave unless it is sealed and it is labelled.

1.3 Go at walking pace through the tunnel.

1.4 The horn is sounded as follows.

| S. No. | Sight (m) | Blasts |
|---|---|---|
| 1 | upto 100 | 3 |
| 2 | above 150 | 1 |
"""
REVISED = "Existing para 1.1 is revised as under:\n\n1.1 The speed over the viaduct shall not exceed 20 km/h."


@pytest.fixture
def cell(tmp_path):
    (tmp_path / "manual.md").write_text(EDITION, encoding="utf-8")
    cell = Workspace(tmp_path)
    cell.import_edition("m", tmp_path / "manual.md")
    return cell


def post(cell, instruction, number=1):
    head = f"HILL RAILWAY\n\nDate: 0{number}.02.2021\n\nSub: Correction Slip No. {number} to Operating Manual 2020"
    (cell.path / f"slip{number}.txt").write_text(f"{head}\n\n1. {instruction}\n", encoding="utf-8")
    cell.add("m", cell.path / f"slip{number}.txt")


def first(cell, table="limits", **options):
    return cell.rows("m", table, **options)[0]


def test_a_table_is_a_data_frame(cell):
    post(cell, REVISED)
    (row,) = cell.tables("m", "limits").to_dict("records")
    assert (row["address"], row["value"], row["slip"], str(row["valid_from"].date())) == ("1.1", 20, "1", "2021-02-01")
    assert cell.tables("m", "stipulations").empty


def test_a_confirmed_row_survives_renumbering_and_goes_stale_when_its_words_change(cell):
    row = cell.confirm_row("m", first(cell).id, by=BY)
    assert (row.status, row.decided_by) == ("confirmed", BY)
    assert cell.eval("m", "1.1", {"speed": 10}).answers[0].warnings == ()
    post(cell, "Existing para 1.1 is renumbered as para 1.9.")
    assert (cell.row("m", row.id).address, cell.row("m", row.id).status) == ("1.9", "confirmed")
    post(cell, REVISED.replace("1.1", "1.9"), 2)
    assert (cell.row("m", row.id).value, cell.row("m", row.id).status) == (20, "stale")
    assert "stale" in cell.eval("m", "1.9", {"speed": 10}).answers[0].warnings[0]
    assert first(Workspace(cell.path), as_of="base").status == "confirmed"


def test_a_decision_on_later_wording_says_nothing_of_the_earlier(cell):
    post(cell, REVISED)
    cell.confirm_row("m", first(cell).id, by=BY)
    assert (first(cell, as_of="base").status, first(cell).status) == ("extracted", "confirmed")


def test_a_stale_correction_never_hides_the_new_value(cell):
    row = cell.correct_row("m", first(cell).id, {"value": "16", "strict": "yes"}, by=BY)
    assert (row.value, row.strict, row.status, row.si_value) == (16, True, "corrected", pytest.approx(16 / 3.6))
    post(cell, REVISED)
    assert (first(cell).value, first(cell).strict, first(cell).status) == (20, True, "stale")
    assert cell.confirm_row("m", row.id, by=BY).status == "corrected"


def test_undo_takes_back_the_last_decision_on_a_row(cell):
    row = cell.confirm_row("m", first(cell).id, by=BY)
    cell.remove_row("m", row.id, by=BY, why="not a rule")
    assert cell.rows("m", "limits") == ()
    cell.undo("m", row.id, by=BY)
    assert first(cell).status == "confirmed"


def test_an_added_row_answers_and_goes_stale_with_its_provision(cell):
    row = cell.add_row("m", "limits", "1.3", {"value": 5, "unit": "kmph", "bound": "max"}, by=BY)
    assert (row.address, row.unit, row.status, row.quote) == (
        "1.3",
        "km/h",
        "added",
        "Go at walking pace through the tunnel.",
    )
    assert cell.eval("m", "1.3", {"speed": 6}).answers[0].outputs["complies"] is False
    post(cell, "Existing para 1.3 is revised as under:\n\n1.3 Go at running pace through the tunnel.")
    assert cell.row("m", row.id).status == "stale"


def test_a_row_added_to_a_printed_table_can_close_its_gap(cell, tmp_path):
    refused = cell.export_tables("m", "jdm", tmp_path / "horn.json", "decisions", strict=True)
    assert ([fault.code for fault in refused.faults], (tmp_path / "horn.json").exists()) == (["gap"], False)
    row = cell.add_row("m", "decisions", "1.4", {"sight": "more than 100 and up to 150", "blasts": 2}, by=BY)
    assert row.address == "1.4 Table 1 row added"
    assert cell.eval("m", "1.4", {"sight": 120}).answers[0].outputs == {"blasts": 2}
    assert cell.coverage("m", "decisions")[0].faults == ()


def test_the_logic_of_a_permission_can_be_corrected(cell):
    changes = {"when": "it_is_sealed or in_flood", "facts.in_flood": "in a flood"}
    row = cell.correct_row("m", first(cell, "permissions").id, changes, by=BY)
    assert row.facts == {"it_is_sealed": "it is sealed", "in_flood": "in a flood"}
    assert cell.eval("m", "1.2", {"in_flood": True}).answers[0].outputs == {"allowed": True}


@pytest.mark.parametrize("book", ["gsr", "irsem", "bwm"])
def test_a_form_sent_back_unchanged_confirms_the_row(example, copy_of, book):
    cell = copy_of(example)
    for row in {row.TABLE: row for row in cell.rows(book)}.values():
        form = {field.name: field.value for field in cell.row_fields(book, row.id)}
        assert cell.correct_row(book, row.id, form, by=BY).status == "confirmed"


@pytest.mark.parametrize(
    ("table", "changes", "message"),
    [
        ("limits", {"valeu": 3}, "did you mean 'value'"),
        ("limits", {"value": "nan"}, "give a number"),
        ("limits", {"bound": "about"}, "give max, min, exact"),
        ("limits", {"unit": "furlong"}, "not a unit"),
        ("permissions", {"when": "it_is_sealed or other"}, "no fact of the row"),
        ("decisions", {"sight": "near"}, "no range"),
        ("decisions", {"blasts": "many"}, "give a number"),
    ],
)
def test_a_bad_correction_is_refused_and_not_recorded(cell, table, changes, message):
    with pytest.raises(InputError, match=message):
        cell.correct_row("m", first(cell, table).id, changes, by=BY)
    assert cell.history("m").decisions == ()


def test_two_people_cannot_decide_one_row_unseen(cell):
    row = cell.confirm_row("m", first(cell).id, by=BY, expected=0)
    with pytest.raises(ConflictError):
        cell.correct_row("m", row.id, {"value": 1}, by="Safety Officer", expected=0)


@pytest.mark.parametrize(
    "ask", [lambda c: c.row("m", "L-0-1"), lambda c: c.rows("m", "speeds"), lambda c: c.eval("m", "9.9")]
)
def test_what_does_not_exist_is_not_found(cell, ask):
    with pytest.raises(NotFoundError):
        ask(cell)


def test_the_diff_gives_what_a_slip_changed(cell):
    post(cell, REVISED)
    post(cell, "Existing para 1.2 is deleted.", 2)
    changed, gone = cell.diff_tables("m")
    assert (changed.fields, changed.after.slip) == ({"value": ("15", "20")}, "1")
    assert (gone.table, gone.after) == ("permissions", None)
    assert [change.id for change in cell.diff_tables("m", since="1", until="2")] == [gone.id]


def test_the_programs_in_the_manual_run(example, tmp_path, monkeypatch, capsys):
    manual = (Path(__file__).parents[2] / "docs/tables.md").read_text(encoding="utf-8")
    programs = re.findall(r"```python\n(.*?)```", manual, re.S)
    shutil.copy(example.path / "slipbook.db", tmp_path)
    shutil.copytree(example.path / "compiled_rules", tmp_path / "compiled_rules")
    monkeypatch.chdir(tmp_path)
    assert len(programs) == 3
    for program in programs:
        Path("program.py").write_text(program, encoding="utf-8")
        runpy.run_path("program.py")
        assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*  # (.*)", program)
