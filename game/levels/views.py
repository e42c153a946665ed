from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from game.common.http import CachedJson
from game.levels.access import current_revision, playable_level
from game.levels.maps import map_response
from game.levels.protocol import LevelDocument
from game.levels.thumbnails import thumbnail
from game.players.access import current_player


@require_safe
def level_map(request: HttpRequest, slug: str) -> CachedJson[LevelDocument]:
    return map_response(request, current_revision(playable_level(current_player(request), slug)))


@require_safe
def level_thumbnail(request: HttpRequest, slug: str) -> HttpResponse:
    level = playable_level(current_player(request), slug)
    cache = "private, max-age=3600" if level.is_shipped else "private, no-cache"
    picture = thumbnail(current_revision(level))
    return HttpResponse(picture, content_type="image/svg+xml", headers={"Cache-Control": cache})
