"""The manual and the notebooks, on the output of the walk-through."""

import re
import subprocess

import nbclient
import nbformat
import pytest


def test_following_the_manual_leaves_the_checkout_clean(clone):
    assert subprocess.check_output(["git", "status", "--short"], cwd=clone) == b""


def test_links_lead_to_files_and_headings(clone):
    for page in [clone / "README.md", *clone.glob("docs/*.md")]:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), f"{page.name}: {name}"
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
                slugs = [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]
                assert anchor in slugs, f"{page.name}: {name}#{anchor}"


@pytest.mark.parametrize("name", ["review", "coverage", "tuning"])
def test_a_notebook_runs_and_draws(clone, name):
    notebook = nbformat.read(clone / f"notebooks/{name}.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(clone / "notebooks"))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) >= 2
    assert not [output for output in outputs if output.get("name") == "stderr"]
