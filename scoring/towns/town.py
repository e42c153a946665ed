"""A finished town, as files for people and as one piece for a database."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from scoring.bundle import read_bundle, write_bundle
from scoring.bundle.attachments import attach, attachment
from scoring.bundle.schema import from_json, to_json
from scoring.level import Level
from scoring.messages import ScoringError, gettext_noop
from scoring.towns.turns import Turn

TURNS = "turns.json"
MAX_TURNS_BYTES = 1_000_000


@dataclass(frozen=True)
class Puzzle:
    """All that playing a town takes. The level has its name as the title, and its scenery."""

    level: Level
    turns: tuple[Turn, ...]

    def pack(self) -> bytes:
        """A level bundle that also holds the turns."""
        turns = json.dumps(self.turns, default=to_json, separators=(",", ":")).encode()
        return attach(write_bundle(self.level), {TURNS: turns})

    @classmethod
    def unpack(cls, data: bytes) -> "Puzzle":
        """The puzzle that `pack` wrote as `data`. Raises ScoringError."""
        level, turns = read_bundle(data), attachment(data, TURNS, MAX_TURNS_BYTES)
        if turns is None:
            raise ScoringError(gettext_noop("This level is not a generated town."))
        return cls(level, tuple(from_json(Turn, turn) for turn in json.loads(turns)))


@dataclass(frozen=True)
class Town(Puzzle):
    tier: int
    pattern: str  # of its streets
    inp: str  # its EPANET file

    @property
    def name(self) -> str:
        return self.level.title

    def write(self, folder: str | os.PathLike[str]) -> dict[str, Any]:
        """Write the EPANET file, a level file and the scenery into `folder`, which is made if need be.

        Returns what `sspgame town --json` prints. The files are named after the town.
        """
        base = Path(folder) / self.level.slug
        base.parent.mkdir(parents=True, exist_ok=True)
        files = {
            "network": (".inp", self.inp),
            "level": (".toml", self._level_file(f"{base.name}.inp")),
            "scenery": (".scenery.json", json.dumps(self.level.scenery, default=to_json)),
        }
        for suffix, text in files.values():
            base.with_suffix(suffix).write_text(text, encoding="utf-8", newline="\n")
        return {
            "name": self.name,
            "tier": self.tier,
            "rule": self.level.rule.name,
            "pattern": self.pattern,
            "junctions": len(self.level.network.ids("node")),
            **{key: str(base.with_suffix(suffix)) for key, (suffix, _text) in files.items()},
            "turns": [
                {
                    "installed": list(turn.installed),
                    "best": turn.best,
                    "gains": turn.gains,
                    "budget": turn.budget,
                }
                for turn in self.turns
            ],
        }

    def _level_file(self, network: str) -> str:
        """JSON's strings, numbers and truth values are TOML's too."""
        settings = {"network": network, **self.level.settings}
        tables = {key: value for key, value in settings.items() if isinstance(value, dict) and value}

        def lines(values: dict[str, Any]) -> list[str]:
            given = ((key, value) for key, value in values.items() if value not in (None, [], {}))
            return [f"{key} = {json.dumps(value)}" for key, value in given if not isinstance(value, dict)]

        below = (line for name, table in tables.items() for line in ("", f"[{name}]", *lines(table)))
        return "\n".join([*lines(settings), *below, ""])
