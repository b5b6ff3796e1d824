"""Run by an installed slipbook's Python, outside the checkout: is the package whole, and does it do the job?"""

import subprocess
import sys
import tempfile
from pathlib import Path

import slipbook

FOLDERS = {"slipbook": "", "extract": "extract", "templates": "templates", "corpus": "corpus"}
FORMATS = ("html", "pdf", "docx", "akn", "md", "json")
TABLE_FORMATS = ("csv", "xlsx", "json", "sqlite", "dmn", "jdm")


def missing_files(checkout: Path) -> list[str]:
    installed = Path(slipbook.__file__).parent
    listed = subprocess.run(["git", "ls-files", *FOLDERS], cwd=checkout, check=True, capture_output=True, text=True)
    paths = (Path(line) for line in listed.stdout.splitlines())
    return [str(path) for path in paths if not installed.joinpath(FOLDERS[path.parts[0]], *path.parts[1:]).is_file()]


def do_the_job(folder: Path) -> None:
    def run(*arguments: str) -> None:
        command = [str(Path(sys.executable).with_name("slipbook")), *arguments]
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)

    run("example", ".")
    run("build")
    run("-C", "slips only", "build", "corpus/slips")
    for name in FORMATS:
        run("publish", "gsr", "--format", name, "--out", f"manual.{name}")
    for name in TABLE_FORMATS:
        run("tables", "gsr", "limits", "--format", name, "--out", f"tables.{name}")
    for name in (*(f"manual.{name}" for name in FORMATS), *(f"tables.{name}" for name in TABLE_FORMATS)):
        if not (folder / name).exists():
            sys.exit(f"{name} was not written")
    run("verify")


if __name__ == "__main__":
    if missing := missing_files(Path(sys.argv[1])):
        sys.exit(f"the installed package lacks: {', '.join(missing)}")
    with tempfile.TemporaryDirectory() as scratch:
        do_the_job(Path(scratch))
    print(f"{sys.prefix}: whole, and builds and publishes the example")
