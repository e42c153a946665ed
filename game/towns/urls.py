"""No address leads to a town. Only a game that has been dealt one shows it."""

from django.urls import URLPattern

app_name = "towns"
urlpatterns: list[URLPattern] = []
