"""A rehearsal's figures. docs/running.md defines them."""

from collections.abc import Sequence
from typing import Any

from game.rehearsal.crowd import Crowd
from game.rehearsal.meter import Reading

Report = dict[str, Any]

MEGABYTE = 10**6
MEMORY_POINTS = 20


def delays(crowd: Crowd[Any]) -> Report:
    ready = [(bot.ready_at or crowd.stopped_at) - crowd.opens_at for bot in crowd.bots]
    return {
        "join_seconds": round(crowd.join_seconds, 1),
        "last_map_late_seconds": round(max(0, *ready), 1),
        **crowd.delays(),
        "reconnects": crowd.tally.reconnects,
    }


def costs(readings: Sequence[Reading], empty: Reading, opening: Reading, closing: Reading) -> Report:
    """From the readings before anybody joined, and as play began and ended. 100% of CPU is one core."""
    seconds = closing.at - opening.at
    in_play = [reading for reading in readings if opening.at <= reading.at <= closing.at]

    def rate(name: str) -> float:
        return float(getattr(closing, name) - getattr(opening, name)) / seconds

    return {
        "server_idle_mb": round(empty.memory / MEGABYTE),
        "server_peak_mb": round(max(reading.memory for reading in readings) / MEGABYTE),
        "server_mb_over_time": [
            [round(reading.at - opening.at), round(reading.memory / MEGABYTE)]
            for reading in [*in_play[: -1 : max(1, len(in_play) // MEMORY_POINTS)], closing]
        ],
        **{f"{who}_cpu_percent": round(100 * rate(f"{who}_cpu")) for who in ("server", "bots", "machine")},
        "arrival_cpu_seconds": round(opening.server_cpu - empty.server_cpu, 1),
        "arrival_mb_down": round((opening.bytes_down - empty.bytes_down) / MEGABYTE, 1),
        **{f"kb_{way}_a_second": round(rate(f"bytes_{way}") / 1000, 1) for way in ("up", "down")},
    }


def describe(report: Report) -> str:
    def ms(key: str) -> str:
        return "–" if report[key] is None else f"{report[key]:,.0f} ms"

    if "picks" in report:
        play = {
            f"{name}s": f"{report[f'{name}s']:,} {verb}: median {ms(f'{name}_p50_ms')}, p95 {ms(f'{name}_p95_ms')}, "
            f"longest {ms(f'{name}_max_ms')}"
            for name, verb in (("pick", "acknowledged"), ("reveal", "received"))
        }
    else:
        play = {
            "moves": f"{report['moves']:,} answered: median {ms('move_p50_ms')}, p95 {ms('move_p95_ms')}, "
            f"p99 {ms('move_p99_ms')}, longest {ms('move_max_ms')}",
            "boards": f"{report['bests']:,} bests shown: median {ms('board_p50_ms')}, p95 {ms('board_p95_ms')}; "
            f"on the console, p95 {ms('console_p95_ms')}",
        }
    memory = " ".join(str(megabytes) for _second, megabytes in report["server_mb_over_time"])
    rows = {
        "joining": f"{report['players']:,} bots in {report['join_seconds']} s; "
        f"the last map came {report['last_map_late_seconds']} s after the countdown",
        **play,
        "memory": f"{report['server_idle_mb']} MB idle, {report['server_peak_mb']} MB at most; in play: {memory}",
        "CPU": f"server {report['server_cpu_percent']}%, bots {report['bots_cpu_percent']}%, "
        f"whole machine {report['machine_cpu_percent']}% (100% is one core)",
        "traffic": f"{report['kb_down_a_second']:,.0f} kB/s down, {report['kb_up_a_second']:,.0f} kB/s up",
        "stored": f"{report['join_stored_kb']:,} kB for joining, {report['round_stored_kb']:,} kB for the round",
        "reconnects": f"{report['reconnects']:,}",
        "lost": f"{report['lost']:,}",
        "errors": f"{report['errors']:,}",
    }
    lines = [f"{name:<12}{text}" for name, text in rows.items()]
    lines += [f"{'':<12}{count:,} × {kind}" for kind, count in report["error_kinds"].items()]
    return "\n".join(lines)
