from django.urls import path

from game.hunt import sockets, views

app_name = "hunt"
urlpatterns = [
    path("runs/<int:run_id>/hunts/", views.start, name="start"),
    path("hunts/<int:hunt_id>/", views.show, name="show"),
    path("hunts/<int:hunt_id>/trials/", views.trial, name="trial"),
    path("hunts/<int:hunt_id>/dig/", views.dig, name="dig"),
]
socketpatterns = [path("ws/hunts/<int:hunt_id>/", sockets.HuntSocket.as_asgi())]
