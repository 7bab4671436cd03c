"""A fresh clone in which the commands of the README and the walk-through have run as written."""

import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual") / "reprise"
    subprocess.run(["git", "clone", "-q", ROOT.as_uri(), folder], check=True)
    for page in ("README.md", "docs/walkthrough.md"):
        blocks = re.findall(r"```sh\n(.*?)```", (folder / page).read_text(), re.DOTALL)
        # CI has run the README's test command already.
        script = re.sub(r"(?m)^mvn verify.*$", "", "".join(blocks))
        done = subprocess.run(["bash", "-euxc", script], cwd=folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return folder


@pytest.fixture(scope="session")
def reprise(clone):
    def run(*arguments):
        done = subprocess.run(["./reprise", *arguments], cwd=clone, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run
