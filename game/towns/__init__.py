"""The stock of generated towns: the worker fills it, and every game takes one that nobody has seen."""
