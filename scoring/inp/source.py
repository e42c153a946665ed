"""The text of a network, from a path, from bytes or from a wntr model."""

import os
import tempfile
from pathlib import Path
from typing import Protocol

from scoring.inp.errors import NetworkError
from scoring.messages import gettext_noop
from scoring.text import Decoded, TextError, decode_with_guess

MEGABYTE = 1_000_000
MAX_BYTES = 30 * MEGABYTE
MAX_LINES = 1_000_000
PROJECT_MARK = b"<EPANET2>"


class WaterNetworkModel(Protocol):
    """wntr's class of that name, which takes too long to import for a type."""

    @property
    def junction_name_list(self) -> list[str]: ...


Source = str | os.PathLike[str] | bytes | WaterNetworkModel


def read_source(source: Source) -> Decoded:
    """The text of the network file `source`. Raises NetworkError for what is too large or no such file."""
    data = _read_bytes(source)
    if len(data) > MAX_BYTES:
        raise NetworkError(
            gettext_noop("The network file is larger than the limit of %(limit)s MB."),
            limit=MAX_BYTES // MEGABYTE,
        )
    if PROJECT_MARK in data[:16]:
        raise NetworkError(
            gettext_noop(
                "This is an EPANET project (.net). Open it in EPANET, choose File > Export > Network, "
                "and use the .inp file that this saves."
            )
        )
    try:
        decoded = decode_with_guess(data)
    except TextError:
        raise NetworkError(
            gettext_noop(
                "This is not a text file, so it is not an EPANET .inp file. Unpack it if it is an archive, "
                "or export one from EPANET with File > Export > Network."
            )
        ) from None
    if decoded.text.count("\n") > MAX_LINES:
        raise NetworkError(gettext_noop("The network file has more than %(limit)s lines."), limit=MAX_LINES)
    return decoded


def _read_bytes(source: Source) -> bytes:
    if isinstance(source, bytes):
        return source
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as file:
            return file.read(MAX_BYTES + 1)
    if not hasattr(source, "junction_name_list"):
        raise TypeError(f"a network is a path, bytes or a WaterNetworkModel, not {type(source).__name__}")
    from wntr.network import write_inpfile

    with tempfile.TemporaryDirectory(prefix="sspgame-") as folder:
        path = Path(folder, "model.inp")
        write_inpfile(source, str(path))
        return _read_bytes(path)
