from django.urls import path

from game.contests import sockets
from game.contests.formats import all_formats
from game.contests.views import hosts, players, projector

app_name = "contests"
urlpatterns = [
    path("join/", players.join, name="join"),
    path("join/<slug:code>/", players.join, name="code"),
    path("join/<slug:code>/<slug:key>/", players.invitation, name="invitation"),
    path("contests/<int:contest_id>/play/", players.play, name="play"),
    path("contests/<int:contest_id>/play/team/", players.team, name="team"),
    path("contests/<int:contest_id>/play/links/", players.links, name="player_links"),
    path("contests/", hosts.contests, name="list"),
    path("contests/<int:contest_id>/", hosts.console, name="console"),
    path("contests/<int:contest_id>/commands/", hosts.command, name="command"),
    path("contests/<int:contest_id>/links/", hosts.links, name="host_links"),
    path("contests/<int:contest_id>/settings/", hosts.settings, name="settings"),
    path("contests/<int:contest_id>/hosts/", hosts.add_host, name="add_host"),
    path("contests/<int:contest_id>/hosts/<int:player_id>/remove/", hosts.remove_host, name="remove_host"),
    path("contests/<int:contest_id>/projector/renew/", hosts.renew_projector, name="renew_projector"),
    path("contests/<int:contest_id>/delete/", hosts.delete, name="delete"),
    path("contests/<int:contest_id>/plan/new/", hosts.edit_round, name="new_round"),
    path("contests/<int:contest_id>/plan/<int:round_id>/", hosts.edit_round, name="edit_round"),
    path("contests/<int:contest_id>/rounds/<int:number>/map.json", hosts.round_map, name="map"),
    path("contests/<int:contest_id>/entrants/<int:entrant_id>/run/", hosts.entrant_run, name="entrant_run"),
    path("projector/<slug:token>/", projector.page, name="projector"),
    path("projector/<slug:token>/rounds/<int:number>/map.json", projector.round_map, name="projector_map"),
    path("projector/<slug:token>/rounds/<int:number>/debrief/", projector.round_debrief, name="debrief"),
    *(route for format_ in all_formats().values() for route in format_.routes()),
]
socketpatterns = [
    path("ws/contests/<int:contest_id>/", sockets.PlayerSocket.as_asgi()),
    path("ws/contests/<int:contest_id>/console/", sockets.HostSocket.as_asgi()),
    path("ws/projector/<slug:token>/", sockets.ProjectorSocket.as_asgi()),
]
