"""A word means the same player in Python, on the command line, in the suite and in `load`."""

import shutil
import sys
from pathlib import Path

import pytest
from places import SAMPLES

import cmas_env
from cmas_baselines import evaluate_suite, load
from cmas_env import InputError
from cmas_env.players import lookup

MAKE = "def make(name, preset):\n    return {'dense': 'explore-private'}.get(preset, 'rtts')\n"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Installs a package that offers these names."""

    def package(name, *offers):
        (tmp_path / f"{name}.py").write_text(MAKE)
        (info := tmp_path / f"{name}-1.0.dist-info").mkdir()
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n")
        lines = "".join(f"{offer} = {name}:make\n" for offer in offers)
        (info / "entry_points.txt").write_text(f"[cmas_env.players]\n{lines}")
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.delitem(sys.modules, name, raising=False)
        lookup._entry_points.cache_clear()

    monkeypatch.chdir(tmp_path)
    yield package
    lookup._entry_points.cache_clear()


def score(player):
    return cmas_env.evaluate(player, "dense", episodes=7).mean


@pytest.mark.parametrize("word", ["ppo", "random", "lab-best", "own.json", "drawn.json"])
def test_every_entry_point_finds_the_same_player(word, install, cmas):
    install("lab", "lab-best")
    shutil.copy(SAMPLES / "policy-1.json", "own.json")
    shutil.copy(next(SAMPLES.rglob("network.json")), "drawn.json")
    loaded = load(word, "dense")
    printed = cmas(f"evaluate {word} --preset dense --episodes 7 --json").json["mean"]
    assert score(word) == score(loaded) == printed
    one, other = (evaluate_suite({"dense": each}, episodes=7) for each in (word, loaded))
    assert one.overall() == other.overall()


def test_another_packages_player_is_built_for_the_preset(install, cmas):
    install("lab", "lab-best")
    words = "evaluate lab-best rtts --preset dense --opponents lab-best --episodes 7 --json"
    wanted = cmas_env.evaluate("explore-private", "dense", "explore-private", 7).mean
    assert cmas(words).json["rows"][0]["mean"] == wanted


def test_a_bundled_name_always_means_the_bundled_player(install, caplog):
    wanted = score("ppo")
    install("lab", "ppo")
    Path("ppo").write_text("{}")
    assert score("ppo") == wanted != score("explore-private")
    assert "lab offers that name too" in caplog.text


def test_any_other_clash_is_an_error(install):
    install("lab", "best", "kept")
    install("firm", "best")
    with pytest.raises(InputError, match=r"ambiguous: it names a player of \w+ and a player of"):
        score("best")
    load("neat").save("kept")
    with pytest.raises(InputError, match=r"and the file \./kept"):
        score("kept")
    assert score("./kept") == score(load("neat"))
