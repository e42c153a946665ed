"""The boards of the town of the day and of the rating."""

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from game.matches import daily, ratings
from game.players.access import current_player


@require_safe
@never_cache
def daily_board(request: HttpRequest) -> HttpResponse:
    player, day = current_player(request), daily.today()
    board, attempt = daily.board(day), daily.attempt(player, day)
    rows = list(enumerate(board[: daily.BOARD_LENGTH], start=1))
    if attempt and all(row != attempt for _rank, row in rows) and board.filter(pk=attempt.pk).exists():
        ahead = Q(total__gt=attempt.total) | Q(total=attempt.total, seconds__lt=attempt.seconds)
        rows.append((max(len(rows), board.filter(ahead).count()) + 1, attempt))
    context = {
        "day": day,
        "attempt": attempt,
        "rows": rows,
        "players": board.count(),
        "streak": daily.streak(player.pk) if player else 0,
        "next_town_at": daily.next_town_at(),
    }
    return render(request, "matches/daily.html", context)


@require_safe
@never_cache
def rating_board(request: HttpRequest) -> HttpResponse:
    player, board = current_player(request), ratings.board()
    rows = list(enumerate(board[: ratings.BOARD_LENGTH], start=1))
    own = board.filter(player=player).first() if player else None
    if own and all(row != own for _rank, row in rows):
        rows.append((max(len(rows), board.filter(value__gt=own.value).count()) + 1, own))
    context = {"rows": rows, "standing": ratings.standing_of(player), "days": ratings.ACTIVE_FOR.days}
    return render(request, "matches/ratings.html", context)
