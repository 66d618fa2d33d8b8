"""Runs each page's Python blocks and `cmas` commands in order, in an empty folder."""

import contextlib
import re
import shlex
import shutil
import sys
from pathlib import Path

import distributed
import pytest
from places import ROOT

from cmas_baselines.study import report

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(python|sh)\n(.*?)^```", re.MULTILINE | re.DOTALL)
EVOLUTION = "--population 4 --generations 2"
# These come last, and so replace the sizes that a command gives.
SMALL = {
    "evaluate": "--episodes 7",
    "evolve": f"{EVOLUTION} --episodes 1 --test-episodes 7",
    "reproduce": f"{EVOLUTION} --episodes 1 --test-episodes 2 --repeats 1 --threads 1",
    "arena": f"{EVOLUTION} --episodes 2 --steps 5",
    "train": "--timesteps 1 --test-episodes 7 --threads 1",
    "landscape": "",
    "simulate": "--episodes 2",
    "watch": "--frames-per-step 1",
}


def commands_in(block):
    lines = (shlex.split(line, comments=True) for line in block.replace("\\\n", " ").splitlines())
    return [words[1:] for words in lines if words and Path(words[0]).name == "cmas"]


@contextlib.contextmanager
def with_local_scheduler(words):
    if "--scheduler" not in words:
        yield words
        return
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with distributed.LocalCluster(n_workers=1, processes=False, **local) as cluster:
        yield [*words, "--scheduler", cluster.scheduler_address]


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_code_of_a_page_runs(page, cmas, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(report, "draw_figures", lambda data: [])  # slow, and tested with the study
    monkeypatch.delitem(sys.modules, "own_policy", raising=False)  # another test's copy
    names = {"__name__": "docs"}
    for language, block in BLOCK.findall(page.read_text()):
        if language == "python" and "dask_jobqueue" not in block:  # that one needs SLURM
            exec(compile(block, page.name, "exec"), names)
        for words in commands_in(block) if language == "sh" else ():
            with with_local_scheduler(words) as (command, *rest):
                outcome = cmas(command, *rest, *SMALL[command].split())
            assert outcome.status == 0 and outcome.out, (words, outcome.err)
            if "--out" in words:
                assert Path(words[words.index("--out") + 1]).exists()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_of_a_page_lead_somewhere(page):
    for path, _, anchor in (
        link.partition("#") for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text())
    ):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            assert anchor in slugs, anchor


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
