from django.urls import URLPattern

app_name = "science"
urlpatterns: list[URLPattern] = []
