"""One module a subcommand, with a docstring as its help, `add_arguments(parser)` and `run(args)`.

Each imports what it needs inside `run`, so that one command never pays for another's libraries.
"""


class CommandError(Exception):
    """Ends a command with this one line on stderr."""
