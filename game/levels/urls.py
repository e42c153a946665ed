from django.urls import path

from game.levels import views

app_name = "levels"
urlpatterns = [
    path("levels/<slug:slug>/map.json", views.level_map, name="map"),
    path("levels/<slug:slug>/thumbnail.svg", views.level_thumbnail, name="thumbnail"),
]
