"""Collects each feature's `urlpatterns` and `socketpatterns`."""

from importlib import import_module

from django.contrib import admin
from django.urls import include, path

from game import FEATURES

_modules = [import_module(f"game.{feature}.urls") for feature in FEATURES]

urlpatterns = [path("admin/", admin.site.urls), *(path("", include(module)) for module in _modules)]
socketpatterns = [route for module in _modules for route in getattr(module, "socketpatterns", ())]
