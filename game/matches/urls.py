from django.urls import path

from game.matches import board_views, sockets, views

app_name = "matches"
urlpatterns = [
    path("best-spot/", views.play_alone, name="alone"),
    path("daily/", board_views.daily_board, name="daily"),
    path("daily/play/", views.play_daily, name="play_daily"),
    path("duels/new/", views.invite, name="invite"),
    path("duels/next/", views.find_opponent, name="find_opponent"),
    path("duel/<slug:token>/", views.invitation, name="invitation"),
    path("matches/<int:match_id>/", views.play, name="play"),
    path("matches/<int:match_id>/map.json", views.match_map, name="map"),
    path("matches/<int:match_id>/start/", views.start, name="start"),
    path("matches/<int:match_id>/leave/", views.leave, name="leave"),
    path("matches/<int:match_id>/rematch/", views.rematch, name="rematch"),
    path("ratings/", board_views.rating_board, name="ratings"),
]

socketpatterns = [path("ws/matches/<int:match_id>/", sockets.MatchSocket.as_asgi())]
