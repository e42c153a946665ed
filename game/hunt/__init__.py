"""The leak hunt."""
