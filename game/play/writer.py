"""The queue that takes moves to the database in batches."""

from game.play.changes import Change
from game.play.moves import apply_changes
from game.play.protocol import StateMessage
from game.push import writer as batches

Answer = batches.Answer[StateMessage]


class Writer(batches.Writer[Change, StateMessage]):
    def __init__(self) -> None:
        super().__init__("moves", apply_changes)


writer = Writer()
