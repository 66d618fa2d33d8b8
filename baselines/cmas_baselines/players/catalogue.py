"""What `cmas_env` is told of the bundled players, and of the files that only we can read."""

import dataclasses
from typing import Any

from cmas_env.files import JsonKind
from cmas_env.players.lookup import Catalogue

from ..evolution.network import NETWORK_FILE
from ..notes.evolved import NOTES_FILE
from ..pretrained import BUNDLED, bundled
from ..rl.network_policy import POLICY_FILE
from ..rl.sb3_file import load_sb3_policy

_KIND: JsonKind[Any] = NETWORK_FILE
_TABLES_OF_NETWORK = dataclasses.replace(_KIND, build=lambda saved: _KIND.build(saved).strategy())
CATALOGUE = Catalogue(
    BUNDLED, bundled, (POLICY_FILE, NOTES_FILE, _TABLES_OF_NETWORK), load_sb3_policy
)
