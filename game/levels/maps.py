"""What a browser needs to draw a level. It holds no signature and no solution."""

import gzip
import hashlib
import json
from collections.abc import Callable, Hashable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.cache import get_conditional_response

from game.common.memory import Memory
from game.levels.bundles import load_puzzle
from game.levels.models import Revision
from scoring.level import Level as Puzzle
from scoring.network import Network

MAP_SIZE = 1000

_documents: Memory[bytes] = Memory(48)


class Frame:
    """Fits a network into a square with y upward. It also keeps a utility's real coordinates on the server."""

    def __init__(self, network: Network) -> None:
        points = [(node.x, node.y) for node in network.nodes]
        points += [vertex for link in network.links for vertex in link.vertices]
        xs, ys = zip(*points, strict=True)
        self._left, self._bottom = min(xs), min(ys)
        self._scale = MAP_SIZE / (max(max(xs) - self._left, max(ys) - self._bottom) or 1)

    def __call__(self, x: float, y: float) -> list[float]:
        return [round((x - self._left) * self._scale, 3), round((y - self._bottom) * self._scale, 3)]


def describe_network(network: Network) -> dict[str, Any]:
    frame = Frame(network)
    nodes = [
        {
            "id": node.id,
            "kind": node.kind,
            "at": frame(node.x, node.y),
            "district": node.district,
            "pressure": round(node.pressure, 1),
        }
        for node in network.nodes
    ]
    links = [
        {
            "id": link.id,
            "kind": link.kind,
            "from": link.start,
            "to": link.end,
            "via": [frame(*vertex) for vertex in link.vertices],
            "district": link.district,
            "length": round(link.length, 1),
            "diameter": round(link.diameter),
            "flow": round(link.flow, 2),
            "closed": link.closed,
        }
        for link in network.links
    ]
    return {"nodes": nodes, "links": links}


def describe_puzzle(puzzle: Puzzle) -> dict[str, Any]:
    rule = puzzle.rule
    return {
        **describe_network(puzzle.network),
        "rule": rule.name,
        "site_element": rule.site_element,
        "target_element": rule.target_element,
        "sites": rule.sites,
        "site_shades": [round(float(shade), 3) for shade in rule.site_shades()],
        "targets": rule.targets,
        "blocked": sorted(puzzle.blocked),
        "installed": puzzle.installed,
        "max_sensors": puzzle.max_sensors,
        "budget": puzzle.budget,
        "default_cost": puzzle.default_cost,
        "costs": dict(puzzle.costs),
        "star_scores": puzzle.star_scores,
        "best_known": puzzle.best.score,
    }


def map_response(request: HttpRequest, revision: Revision) -> HttpResponse:
    def describe() -> dict[str, Any]:
        return describe_puzzle(load_puzzle(revision)) | {"optimiser": revision.optimiser}

    return document_response(request, revision.memory_key, describe)


def document_response(request: HttpRequest, key: Hashable, describe: Callable[[], object]) -> HttpResponse:
    """The caller has checked who is asking. Browsers keep the answer, but must ask again each time."""

    def pack() -> bytes:
        return gzip.compress(json.dumps(describe(), separators=(",", ":")).encode(), 6, mtime=0)

    packed = _documents.get(key, pack)
    etag = f'W/"{hashlib.sha256(packed).hexdigest()[:20]}"'
    headers = {"ETag": etag, "Cache-Control": "private, no-cache", "Vary": "Accept-Encoding"}
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        headers["Content-Encoding"] = "gzip"
    else:
        packed = gzip.decompress(packed)
    response = HttpResponse(packed, content_type="application/json", headers=headers)
    return get_conditional_response(request, etag=etag, response=response) or response
