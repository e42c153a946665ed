"""SQLite has one writer at a time, so only PostgreSQL can show a wrong order of locks."""

from tests.support.servers import sspgame

SCRIPT = "from game.operations.startup import prepare; from tests.play import races; prepare(); races.main()"


def test_no_write_deadlocks_with_a_batch_of_moves(postgres, tmp_path):
    command = ("manage", "shell", "--verbosity=0", "--command", SCRIPT)
    result = sspgame(tmp_path, *command, DATABASE_URL=postgres.new_database())
    assert result.returncode == 0, result.stderr
    assert not result.stdout, result.stdout
