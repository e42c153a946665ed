# These files only work in a copy of the project; `test_toys.py` makes one.
collect_ignore = ["toys"]
