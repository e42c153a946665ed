"""The queue that takes moves to the database in batches."""

from game.play.moves import apply_changes
from game.push.writer import Writer

writer = Writer("moves", apply_changes)
