from datetime import date

from support.rulebooks import history_of, listing, rule

from slipbook.tables import timeline
from slipbook.tables.compiler import Compiler

FIRST = "The speed shall not exceed 15 kmph on the bridge."
SECOND = "Stand at least 40 m back. The speed shall not exceed 20 kmph on the bridge."


def test_a_row_keeps_its_id_through_a_new_value_a_new_neighbour_and_a_new_number():
    states = [[rule("1.1", FIRST, uid="u")], [rule("1.1", SECOND, uid="u")], [rule("2.7", SECOND, uid="u")], []]
    compiler = Compiler(history_of(*states))
    (old,), (added, new), (_, moved) = (compiler.read("limits", version).rows for version in ("base", "1", "2"))
    assert old.id == new.id == moved.id != added.id
    assert (old.slip, old.valid_from, old.valid_to) == (None, None, date(2020, 12, 31))
    assert (moved.address, moved.slip, moved.valid_from, moved.valid_to) == (
        "2.7",
        "1",
        date(2021, 1, 1),
        date(2022, 12, 31),
    )
    assert compiler.read("limits", "3").rows == ()


def test_a_changed_lead_in_changes_the_rows_of_its_unchanged_list():
    states = ([listing(f"The gap shall not be {word} than-", "4 mm")] for word in ("less", "more"))
    compiler = Compiler(history_of(*states))
    assert [compiler.read("limits", version).rows[0].bound for version in ("base", "1")] == ["min", "max"]


def test_unchanged_wording_is_read_once_however_many_versions_hold_it(monkeypatch):
    read, seen = timeline.READERS["limits"], []
    monkeypatch.setitem(timeline.READERS, "limits", lambda p, context: seen.append(p.uid) or read(p, context))
    compiler = Compiler(history_of(*([rule("1.1", FIRST), rule("1.2", f"Wait {n} minutes.")] for n in range(4))))
    for version in ("base", "2", "latest"):
        compiler.read("limits", version)
    assert (seen.count("1.1"), seen.count("1.2")) == (1, 4)
