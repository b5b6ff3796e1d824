"""Real slips posted in real editions, from end to end."""

import re

from support.papers import run

from slipbook import State


def test_irsem_slip_5_posts_three_paragraphs_and_holds_two_table_rows(irsem):
    states = {str(entry.delta.target): entry.state for entry in irsem.status("irsem").entries}
    assert states == {
        "7.3.4": State.APPLIED,
        "17.8.1(c)": State.APPLIED,
        "19.8.9(i)": State.APPLIED,
        "21.1.21 Table 1 row 10": State.NEEDS_REVIEW,
        "21.1.21 Table 1 row 11": State.NEEDS_REVIEW,
    }
    assert irsem.diff("irsem", "19.8.9(h)") == ()


def test_accepting_the_proposals_keeps_both_level_crossing_timers(irsem, copy_of):
    cell = copy_of(irsem)
    for entry in cell.review("irsem"):
        cell.accept("irsem", entry.id, by="Rules Officer")
    rows = [cell.show("irsem", f"21.1.21 Table 1 row {row}").provisions[0].tables[0].rows[-1] for row in (10, 11)]
    assert [(row[0].text, "200" in row[1].text, row[2].text) for row in rows] == [
        ("10", True, "60"),
        ("11", True, "120"),
    ]


def test_a_paragraph_changes_on_the_day_of_its_slip(irsem):
    assert "First" in irsem.show("irsem", "7.3.4", as_of="2024-08-19").text
    assert "First" not in irsem.show("irsem", "7.3.4", as_of="2024-08-20").text
    printed = run(irsem, "diff", "irsem", "7.3.4", "--from", "base", "--to", "5").stdout
    assert {"at", "First"} <= set(" ".join(re.findall(r"\[-(.*?)-\]", printed)).split()) <= {"at", "First", "Stop", "."}
    assert "slip 5" in run(irsem, "log", "irsem", "7.3.4").stdout
