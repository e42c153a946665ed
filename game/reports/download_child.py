"""Writes one export to standard output. It ends when nobody reads that any more."""

import contextlib
import json
import os
import sys

import django
import psutil
from django.db import connection
from django.utils import translation
from django.utils.module_loading import import_string


def main(job: str) -> None:
    function, arguments, language = json.loads(job)
    django.setup()
    translation.activate(language)
    with contextlib.suppress(psutil.Error):  # only now, so that the download begins promptly on a busy server
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 5))
    try:
        for chunk in import_string(function)(*arguments):
            sys.stdout.buffer.write(chunk)
        sys.stdout.buffer.flush()
    except (BrokenPipeError, KeyboardInterrupt):
        os._exit(1)  # the server has stopped
    finally:
        if connection.vendor == "postgresql":
            connection.close_pool()  # type: ignore[attr-defined]


if __name__ == "__main__":
    main(sys.argv[1])
