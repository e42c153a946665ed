"""Further files in an exported bundle. `read_bundle` passes over them, so the level plays anywhere."""

import io
import zipfile
import zlib
from collections.abc import Mapping

from scoring.bundle.archive import add_member, read_member
from scoring.bundle.document import DAMAGED, BundleError
from scoring.messages import shown


def attach(bundle: bytes, files: Mapping[str, bytes]) -> bytes:
    """A copy of `bundle` that also holds `files`, by their names."""
    buffer = io.BytesIO(bundle)
    with zipfile.ZipFile(buffer, "a") as archive:
        for name, data in files.items():
            add_member(archive, name, data, 6)
    return buffer.getvalue()


def attachment(bundle: bytes, name: str, limit: int) -> bytes | None:
    """The file called `name` in a `bundle` that `read_bundle` has accepted. `limit` is in bytes, unpacked."""
    try:
        with zipfile.ZipFile(io.BytesIO(bundle)) as archive:
            return read_member(archive, name, limit) if name in archive.namelist() else None
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise BundleError(DAMAGED, cause=shown(str(error))) from None
