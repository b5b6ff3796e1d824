import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from support import papers

import slipbook

settings.register_profile("seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def documents():
    """The folder of real editions and slips, which is kept beside the project."""
    if not (SHARED / "documents").is_dir():
        pytest.skip("the real documents are not in ../shared")
    return SHARED / "documents"


@pytest.fixture(scope="session")
def irsem(documents, tmp_path_factory):
    """A workspace with the real book `irsem` and its slip 5. Copy it before changing it."""
    cell = slipbook.Workspace(tmp_path_factory.mktemp("irsem"))
    cell.import_edition("irsem", documents / "books/irsem2021_before_slip5.html")
    cell.add("irsem", documents / "slips/irsem2021_slip5.txt")
    return cell


@pytest.fixture(scope="session")
def gsr(documents, tmp_path_factory):
    """A workspace with the real book `gsr` and its slips 22 and 23, nothing decided. Copy it before changing it."""
    cell = slipbook.Workspace(tmp_path_factory.mktemp("gsr"))
    parts = [documents / f"books/scr_gsr2020_{part}.pdf" for part in ("chapters", "appendices")]
    cell.import_edition("gsr", *parts, includes_up_to=21)
    cell.add("gsr", *(documents / f"slips/scr_gsr2020_as{number}.pdf" for number in (22, 23)))
    return cell


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    """A workspace in which the example is built. Copy it before changing it."""
    cell = slipbook.Workspace(tmp_path_factory.mktemp("example"))
    slipbook.write_example(cell.path)
    cell.build()
    return cell


@pytest.fixture
def bells(tmp_path):
    """A workspace whose book `bwm` is the three-paragraph edition of `support.papers`."""
    cell = slipbook.Workspace(tmp_path / "cell")
    cell.import_edition("bwm", papers.edition(tmp_path))
    return cell


@pytest.fixture
def copy_of(tmp_path):
    """Gives a copy of a workspace's ledger that the test may change."""

    def copy(cell):
        folder = tmp_path / f"copy-of-{cell.path.name}"
        folder.mkdir()
        shutil.copy(cell.path / "slipbook.db", folder)
        return slipbook.Workspace(folder)

    return copy


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _no_skips_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _no_skips_in_ci((yield))


def _no_skips_in_ci(report):
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"a skip fails in CI: {report.longrepr}"
    return report
