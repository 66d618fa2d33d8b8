import json
import os

import numpy as np
import pytest
from places import SAMPLES

from cmas_env import InputError, Strategy

SAMPLE = SAMPLES / "strategy-1.json"
S1 = [[0.1, 0.2, 0.3, 0.4], [0, 1, 0, 0], [0.005, 0.995, 0, 0], [0, 0, 0.9, 0.1]]
S2 = [[0.25, 0.75], [0.7, 0.3]]
TEXT = json.dumps({"format": 1, "s1": S1, "s2": S2}, indent=1)


def test_the_stored_sample_opens():
    assert Strategy.load(SAMPLE) == Strategy(S1, S2)


def test_saving_keeps_every_bit(tmp_path):
    random = np.random.default_rng(0)
    strategy = Strategy(random.dirichlet([0.3] * 4, 4), random.dirichlet([1] * 2, 2))
    strategy.save(tmp_path / "new" / "s.json")
    assert Strategy.load(tmp_path / "new" / "s.json") == strategy


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "s.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match=r"No space left.*s\.json"):
        Strategy(S1, S2).save(tmp_path / "s.json")
    assert [path.read_text("utf-8") for path in tmp_path.iterdir()] == ["old"]


def test_rounded_rows_are_scaled():
    assert Strategy([[0.99, 0, 0, 0]] * 4, S2).s1[0, 0] == 1
    assert Strategy([[0.33, 0.33, 0.33, 0]] * 4, S2).s1[0] == pytest.approx([1 / 3] * 3 + [0])


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-le"),
        TEXT.replace("{", '{"note": "Größe",').encode("cp1252"),
        TEXT.replace("\n", "\r\n\r\n").encode(),
        TEXT.upper().encode(),
        f"// mine\n{TEXT}".replace("0.3\n", ".3,\n").encode(),
        f"```json\n{TEXT}\n```\n".encode(),
        TEXT.replace("0.25", '"0,25"').replace("0.75", '"75%"').replace(": 1", ': "1"').encode(),
        TEXT.replace('"s1"', "“s1”").replace(" ", "\u00a0").encode(),
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(content, tmp_path):
    (tmp_path / "s.json").write_bytes(content)
    assert Strategy.load(tmp_path / "s.json") == Strategy(S1, S2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        (TEXT[:-9], "not valid JSON"),
        ("[1]", 'with a "format"'),
        (TEXT.replace('"format": 1', '"format": 2'), "up to format 1"),
        (TEXT.replace("s2", "s3"), 'needs "s2"'),
        (TEXT.replace("s2", "S1"), "twice"),
        (TEXT.replace("0.4", "0.5"), r"s1 row 1 \(low-low\) sums to 1.1"),
        (TEXT.replace("0.7,", "NaN,"), r"s2 row 2 \(high\) holds nan"),
        (TEXT.replace("0.25", "-0.25"), "no number from 0 to 1"),
        (TEXT.replace("0.25", "0,25"), "s2 must have 2 rows of 2 numbers"),
        (" " * (1 << 20) + TEXT, "larger than the limit"),
    ],
    ids=range(11),
)
def test_a_broken_file_is_refused_with_its_cause(text, cause, tmp_path):
    (tmp_path / "s.json").write_text(text)
    with pytest.raises(InputError, match=cause) as refusal:
        Strategy.load(tmp_path / "s.json")
    assert "s.json" in str(refusal.value)


@pytest.mark.parametrize("state", range(4))
def test_the_policy_draws_from_the_tables(state):
    observations = np.zeros((40_000, 13), np.float32)
    observations[:, 2:4] = divmod(state, 2)
    actions = Strategy(S1, S2).policy(0)(observations)
    searches = np.bincount(actions % 8 // 2, minlength=4) / len(actions)
    private_if_high, private_if_low = actions % 2, actions % 2 ^ actions // 8
    assert searches == pytest.approx(S1[state], abs=0.01)
    assert (private_if_low.mean(), private_if_high.mean()) == pytest.approx((0.75, 0.3), abs=0.01)
