"""The classic game through every API, and the rules of interactions and shocks."""

import gymnasium
import numpy as np
import pytest
from library_checks import run_library_checks

import cmas_env
from cmas_baselines import with_notes
from cmas_env import ClassicColumn, InputError, Landscape, evaluate, simulate
from cmas_env.rules import PRESETS

ID = "CMAS-Classic-v0"
MODULES = np.kron(np.eye(2, dtype=int), np.ones((3, 3), int))


@pytest.mark.filterwarnings(
    "ignore:.*(unconventional|probably should|different from the unwrapped)"
)
@pytest.mark.parametrize("keywords", [{}, {"network": "star", "shock_every": 2}])
def test_the_libraries_checks_pass(keywords):
    run_library_checks(ID, "classic", keywords)


def test_sb3s_ppo_trains_on_it_and_its_file_plays(tmp_path):
    sb3 = pytest.importorskip("stable_baselines3")
    for env in (gymnasium.make(ID), cmas_env.sb3.make_vec_env(ID, 8, self_play=True)):
        model = sb3.PPO("MlpPolicy", env, n_steps=8, batch_size=8, n_epochs=1, seed=0).learn(16)
    model.save(tmp_path / "model.zip")
    scores = {
        evaluate(each, "classic", episodes=2).mean for each in (model, tmp_path / "model.zip")
    }
    assert len(scores) == 1


def test_a_seat_moves_only_to_a_better_point_unless_it_insists():
    env = gymnasium.make(ID, landscape=[0.2, 0.8, 0.8, 0.4], agents=1)
    env.reset(seed=0)
    for action, bits, reward in [
        ([0, 0, 1], [0, 0], 0.2),
        ([1, 0, 0], [1, 0], 0.8),
        ([0, 1, 0], [1, 0], 0.8),
        ([1, 1, 0], [1, 0], 0.8),
        ([1, 1, 1], [1, 1], 0.4),
    ]:
        seen, earned, *_ = env.step(action)
        assert seen[:, ClassicColumn.BITS :].tolist() == [bits, action[:2]]
        assert earned == pytest.approx(reward)


@pytest.mark.parametrize("preset", PRESETS)
def test_a_seed_fixes_interactions_and_shocks_whoever_plays(preset):
    rules = {"n": 8, "k": 2, "interactions": "random", "shock_every": 3, "steps": 7, "agents": 2}
    one, other = (simulate(each, preset, 2, **rules) for each in ("random", "mixed"))
    tops = one["top"].reshape(2, 7, 2)[..., 0]
    assert one["top"].tolist() == other["top"].tolist() and tops[0, 0] != tops[1, 0]
    assert (np.diff(tops) != 0).tolist() == [[False, False, True] * 2] * 2
    fixed = simulate("random", preset, 2, landscape_seed=5, **rules)
    values = Landscape.from_nk(8, 2, 5, "random").values
    early = fixed["step"] <= 3
    assert fixed["base"][early].tolist() == values[fixed["point"][early]].tolist()
    assert len(set(fixed["top"])) == 3


def test_a_shock_that_never_comes_changes_nothing():
    plain, shocked = (evaluate("rtts", episodes=7, shock_every=each) for each in (None, 101))
    assert plain.scores.tolist() == shocked.scores.tolist()


def test_a_matrix_sets_n_in_all_its_forms(tmp_path, caplog):
    pandas = pytest.importorskip("pandas")
    np.savetxt(tmp_path / "modules.csv", MODULES, "%d", ",")
    shuffled = pandas.DataFrame(MODULES).iloc[[3, 0, 4, 1, 5, 2], ::-1]
    forms = MODULES, MODULES - np.eye(6), tmp_path / "modules.csv", shuffled
    wanted = Landscape.from_nk(6, 2, 0, "blocks")
    assert all(Landscape.from_nk(interactions=each) == wanted for each in forms)
    assert gymnasium.make(ID, interactions=MODULES).action_space.n == 7
    assert "no effect" not in caplog.text
    evaluate("random", "classic", episodes=1, interactions=MODULES, k=2)
    assert "k has no effect" in caplog.text


def test_row_i_of_a_matrix_is_what_contribution_i_reads():
    """Bits 1 and 2 interact only if one contribution reads both."""
    one_reads_all = np.array([[1, 1, 1], [0, 1, 0], [0, 0, 1]])
    for matrix, interact in ((one_reads_all, True), (one_reads_all.T, False)):
        values = Landscape.from_nk(interactions=matrix).values
        assert (abs(values[6] - values[4] - values[2] + values[0]) > 1e-6) == interact


@pytest.mark.parametrize("rules", [{"interactions": "random"}, {"shock_every": 5}])
def test_notes_say_that_they_do_not_follow(rules, caplog):
    for use in (
        lambda: evaluate("modeller", "open", episodes=1, **rules),
        lambda: with_notes(gymnasium.make("CMAS-Open-v0", **rules)),
    ):
        caplog.clear()
        use()
        assert "do not follow interactions or shocks" in caplog.text


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"interactions": "randon"}, "did you mean 'random'"),
        ({"interactions": np.ones((18, 18))}, "reads 18 bits"),
        ({"interactions": np.ones((2, 3))}, "n × n"),
        ({"interactions": 2 * MODULES}, r"\[0\]\[0\] is 2"),
        ({"interactions": MODULES, "n": 7}, "has 6 rows, but n is 7"),
        ({"interactions": "absent.csv"}, "cannot read"),
        ({"shock_every": 0}, "shock_every must be"),
        ({"shock_share": 2}, "shock_share must be"),
        ({"landscape": [0, 1], "shock_every": 5}, "takes no shocks"),
        ({"agents": 1001}, "from 1 to 1,000"),
        ({"rechecks": 2}, "no meaning on classic"),
        ({"flat_actions": True}, "no meaning on classic"),
        ({"opponents": "sharer"}, "another game"),
    ],
)
def test_what_cannot_be_played_is_refused(keywords, cause):
    with pytest.raises(InputError, match=cause):
        gymnasium.make(ID, **keywords)
