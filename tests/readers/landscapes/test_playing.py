import pickle

import gymnasium
import numpy as np
import pytest
from places import SAMPLES

from cmas_env import InputError, Landscape, cmas_v0, evaluate

SAMPLE = SAMPLES / "landscape-1.csv"


@pytest.mark.parametrize("n", [4, 10, 16])
@pytest.mark.parametrize("player", ["random", "rtts"])
def test_a_saved_nk_landscape_scores_as_the_original(n, player, tmp_path):
    Landscape.from_nk(n, 3, 9).save(tmp_path / "nk.csv")
    from_file = evaluate(player, episodes=14, landscape=tmp_path / "nk.csv")
    original = evaluate(player, episodes=14, n=n, landscape_seed=9)
    assert np.array_equal(from_file.scores, original.scores)


def test_every_environment_plays_on_the_given_values():
    still = {"landscape": np.full(8, 0.25), "intensity_start": 1, "intensity_end": 1}
    single = gymnasium.make("CMAS-Sparse-v0", **still)
    vector = gymnasium.make_vec("CMAS-Dense-v0", num_envs=2, **still)
    game, games = cmas_v0.parallel_env(**still), cmas_v0.batch_env(2, **still)
    for env in (single, vector, game, games):
        env.reset(seed=0)
    game = pickle.loads(pickle.dumps(game))
    assert single.step(0)[1] == 0.25
    assert (vector.step(np.zeros(2, int))[1] == 0.25).all()
    assert set(game.step(dict.fromkeys(game.agents, 0))[1].values()) == {0.25}
    assert (games.step(np.zeros((2, 8), int))[1] == 0.25).all()


def test_the_stored_sample_opens():
    assert Landscape.load(SAMPLE).values.tolist() == [x / 8 for x in range(8)]


def test_later_changes_to_the_array_do_not_reach_the_landscape():
    values = np.array([0.25, 0.5], np.float32)
    landscape = Landscape(values)
    values[0] = 9
    assert landscape.values.tolist() == [0.25, 0.5]


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"landscape": np.zeros(6)}, r"2\^n values"),
        ({"landscape": np.zeros((2, 2))}, "flat array"),
        ({"landscape": ["a", "b"]}, "array of numbers"),
        ({"landscape": [0.5, np.nan]}, "is missing"),
        ({"landscape": np.ma.array([0.5, 0.5], mask=[0, 1])}, "is missing"),
        ({"landscape": [0.5, -0.1]}, "outside"),
        ({"landscape": np.zeros(8), "n": 4}, "has 3 bits, but n is 4"),
        ({"landscape": "no-such.csv"}, "cannot read no-such.csv"),
    ],
)
def test_a_bad_landscape_is_refused(keywords, cause):
    with pytest.raises(InputError, match=cause):
        gymnasium.make("CMAS-Dense-v0", **keywords)


def test_the_command_line_names_fills_and_rescales(cmas, tmp_path):
    path = tmp_path / "land.csv"
    path.write_text("id,a,b,yield\n7,0,0,10\n8,0,1,20\n9,1,1,30\n")
    command = "evaluate random --json --fitness-column yield --bit-columns b,a --landscape"
    assert "--fill" in cmas(command, path).mistake
    assert "--rescale" in cmas(command, path, "--fill", 0.25).mistake
    mean = cmas(command, path, "--fill", 0.25, "--rescale").json["mean"]
    assert mean == evaluate("random", landscape=[0, 0.25, 0.5, 1]).mean
    assert "--fill needs --landscape" in cmas("evaluate random --fill 0").mistake


def test_k_is_said_to_have_no_effect(cmas):
    assert "k has no effect" in cmas("evaluate random --k 2 --landscape", SAMPLE).err
