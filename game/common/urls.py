from django.urls import path
from django.views.i18n import JavaScriptCatalog, set_language

app_name = "common"
urlpatterns = [
    path("language/", set_language, name="language"),
    path("messages.js", JavaScriptCatalog.as_view(packages=["game.common"]), name="catalog"),
]
