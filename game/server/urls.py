from django.urls import path

from game.server import views

app_name = "server"
urlpatterns = [path("healthz", views.health, name="health")]
