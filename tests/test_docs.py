"""What the README and the manual tell a reader to run does run, and their links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest
from support.papers import run

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.S | re.M)


def test_the_python_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (example,) = blocks("docs/python.md", "python")
    exec(example, {})
    assert (tmp_path / "demo/slip_3.docx").is_file()


@pytest.mark.parametrize("page", ["docs/commands.md", "docs/drafting.md"])
def test_the_commands_shown_run_on_the_example(example, copy_of, page):
    cell = copy_of(example)
    lines = [shlex.split(line) for block in blocks(page, "sh") for line in block.splitlines()]
    assert lines
    for _, *arguments in lines:
        done = run(cell, *arguments, cwd=cell.path)
        assert (done.returncode, done.stderr) == (0, ""), arguments


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
    targets = re.findall(r"\]\(([^)#]+)(?:#[^)]*)?\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
