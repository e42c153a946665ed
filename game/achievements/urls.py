from django.urls import path

from game.achievements import views

app_name = "achievements"
urlpatterns = [path("achievements/collect/", views.collect, name="collect")]
