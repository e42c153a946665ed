from django.urls import path

from game.play import sockets, views

app_name = "play"
urlpatterns = [
    path("", views.home, name="home"),
    path("play/<slug:slug>/", views.play, name="play"),
    path("hall/", views.hall, name="overall"),
    path("hall/<slug:slug>/", views.hall, name="hall"),
    path("runs/<int:run_id>/map.json", views.run_map, name="map"),
    path("runs/<int:run_id>/moves/", views.run_history, name="history"),
    path("runs/<int:run_id>/moves/<int:number>/pin/", views.pin, name="pin"),
]
socketpatterns = [
    path("ws/runs/<int:run_id>/", sockets.RunSocket.as_asgi()),
    path("ws/hall/", sockets.OverallHallSocket.as_asgi()),
    path("ws/hall/<slug:slug>/", sockets.HallSocket.as_asgi()),
]
