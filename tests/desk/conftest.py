import pytest
from support import papers
from support.desk import Visitor

from slipbook import Workspace

TIMES = """
1.04 The bell is rung as this table says.

| No | Signal | Beats |
|---|---|---|
| 1 | Attention | 1 |
| 2 | Train entering | 3 |

1.05 The bell shall not be silenced unless—

(a) the line is empty; and

(b) the other station agrees.
"""
ITEMS = (
    papers.words("1.01", "8 hours", "6 hours"),
    "Para 1.03 is replaced as follows:\n\n"
    "Existing para\tA cracked bell shall be changed within 3 days.\n"
    "Replaced as\tA cracked bell shall be changed within 2 days.",
    papers.words("1.05", "within 9 weeks", "within 1 day"),
)


@pytest.fixture(scope="session")
def posted(tmp_path_factory):
    """Book `bwm` with slip 1: item 1 is applied, item 2 names the wrong para, and item 3 misquotes."""
    cell = Workspace(tmp_path_factory.mktemp("posted"))
    cell.import_edition("bwm", papers.edition(cell.path, text=papers.EDITION + TIMES))
    cell.add("bwm", papers.slip(cell.path, 1, *ITEMS))
    return cell


@pytest.fixture
def cell(posted, copy_of):
    return copy_of(posted)


@pytest.fixture
def desk(cell):
    return Visitor(cell)
