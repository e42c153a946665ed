"""Levels, their revisions, their stored bundles and who may play them."""
