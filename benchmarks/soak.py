"""A long rehearsal with dropped connections and a killed process. Fails on a loss, an error or growing memory.

python -m benchmarks.soak laptop
python -m benchmarks.soak campus --minutes 1
"""

import argparse
import contextlib
import json
import subprocess
import sys

from benchmarks.campus import REHEARSE, campus
from game.rehearsal.report import describe

MAX_GROWTH = 0.05  # over the second half, when the restarted process has long filled up again


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set_up", choices=["laptop", "campus"])
    parser.add_argument("--minutes", type=int, default=20)
    parser.add_argument("--players", type=int, default=300)
    args = parser.parse_args()
    seconds = 60 * args.minutes
    flags = ["--players", args.players, "--seconds", seconds, "--drop-every", 60, "--kill-at", seconds // 10]
    with contextlib.ExitStack() as stack:
        if args.set_up == "campus":
            flags += [*stack.enter_context(campus()), "--processes", 2]
        result = subprocess.run([*REHEARSE, *map(str, flags), "--json"], stdout=subprocess.PIPE, check=False)
        if not result.stdout:
            return result.returncode
        report = json.loads(result.stdout)
        print(describe(report))
    late = [megabytes for second, megabytes in report["server_mb_over_time"] if second >= seconds / 2]
    growth = late[-1] / late[0] - 1
    print(f"growth      {growth:+.1%} of memory over the second half")
    return int(result.returncode or growth > MAX_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
