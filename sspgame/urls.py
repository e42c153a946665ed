"""Collects each feature's `urlpatterns` and `socketpatterns`."""

from importlib import import_module

from django.conf import settings
from django.contrib import admin
from django.urls import include, path

from game import FEATURES

_modules = [import_module(f"game.{feature}.urls") for feature in FEATURES]

# The features come first, because the players app answers the admin's own login address.
urlpatterns = [*(path("", include(module)) for module in _modules), path("admin/", admin.site.urls)]
if settings.OIDC_ISSUER:
    urlpatterns.append(path("", include("game.players.oidc")))
socketpatterns = [route for module in _modules for route in getattr(module, "socketpatterns", ())]

handler400 = "game.server.views.bad_request"
handler403 = "game.server.views.forbidden"
handler404 = "game.server.views.not_found"
handler500 = "game.server.views.server_error"
