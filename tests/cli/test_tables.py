import json

import pytest
from typer.testing import CliRunner

from slipbook import InputError
from slipbook.cli.app import app


def run(cell, *arguments):
    """In this process, so that spaCy is loaded once."""
    return CliRunner().invoke(app, ["-C", str(cell.path), *map(str, arguments)], catch_exceptions=False)


def answer(cell, *arguments):
    return json.loads(run(cell, *arguments, "--json").stdout)


def test_tables_gives_the_documented_fields(example):
    (limit,) = answer(example, "tables", "gsr", "limits", "--address", "GR 3.02(2)")["rows"]
    expected = {"address": "GR 3.02(2)", "value": 10, "unit": "km/h", "bound": "max", "strict": False, "slip": "1"}
    assert limit.items() >= expected.items()
    permission = answer(example, "tables", "gsr", "permissions")["rows"][0]
    assert permission["when"] == {"all": list(permission["facts"])}


def test_tables_takes_the_format_from_the_file_name(example, tmp_path):
    assert run(example, "tables", "gsr", "--out", tmp_path / "rules.XLSX").exit_code == 0
    assert (tmp_path / "rules.XLSX").read_bytes().startswith(b"PK")


def test_eval_lists_the_facts_and_then_answers_with_the_citation(example):
    assert "visibility  (a number, in m)" in run(example, "eval", "gsr", "SR 4.01.1").stdout
    printed = run(example, "eval", "gsr", "SR 4.01.1", "visibility=0.2km").stdout
    assert "maximum_speed: 40 km/h\nSource: SR 4.01.1 Table 1 row 2 (edition)" in printed


def test_eval_refuses_a_fact_without_a_value(example):
    with pytest.raises(InputError, match="not NAME=VALUE"):
        run(example, "eval", "gsr", "SR 4.01.1", "visibility")


def test_eval_runs_a_file_of_cases(example, tmp_path):
    cases = tmp_path / "cases.csv"
    cases.write_text("Case;Visibility (km)\nmist;0,3\nunseen;\n", encoding="utf-16")
    results = answer(example, "eval", "gsr", "SR 4.01.1", "--cases", cases, "--out", tmp_path / "out.csv")["results"]
    assert [(r["case"], r["outcome"], r["maximum_speed"]) for r in results] == [
        ("mist", "answer", 40),
        ("unseen", "unknown", None),
    ]
    assert "mist,answer,40" in (tmp_path / "out.csv").read_text(encoding="utf-8-sig")
    cases.write_text("case;visibility\nfar;1,200\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"cases.csv: case far: .*decimal mark"):
        run(example, "eval", "gsr", "SR 4.01.1", "--cases", cases)


def test_check_log_exits_1_at_a_breach(example, tmp_path):
    (tmp_path / "log.csv").write_text("step,station\n1,NKD\n2,NKD\n", encoding="utf-8")
    done = run(example, "check-log", "bwm", "2.02", tmp_path / "log.csv", "--station", "X=NKD", "--station", "Y=TPH")
    assert (done.exit_code, "is done by NKD" in done.stdout) == (1, True)


def test_diff_tables_and_coverage_print_for_people(example):
    assert "value: [-90-] {+120+}" in run(example, "diff-tables", "gsr", "limits").stdout
    assert "procedures: 4 rows, 4 extracted" in run(example, "coverage", "bwm").stdout


def test_a_row_is_shown_corrected_added_and_removed(example, copy_of):
    cell, by = copy_of(example), ("--by", "Rules Officer")
    row_id = cell.rows("gsr", "limits")[0].id
    assert "To confirm" in run(cell, "row", "show", "gsr", row_id).stdout
    assert answer(cell, "row", "confirm", "gsr", row_id, *by)["row"]["status"] == "confirmed"
    assert answer(cell, "row", "correct", "gsr", row_id, "value=9", *by)["row"]["value"] == 9
    added = answer(cell, "row", "add", "gsr", "limits", "SR 3.01.1", "value=8", "unit=km/h", "bound=max", *by)["row"]
    assert added["id"] in [row.id for row in cell.rows("gsr", "limits")]
    run(cell, "row", "remove", "gsr", added["id"], *by, "--why", "a mistake")
    assert added["id"] not in [row.id for row in cell.rows("gsr", "limits")]
