from django.urls import path

from game.science import views

app_name = "science"
urlpatterns = [path("science/", views.page, name="page")]
