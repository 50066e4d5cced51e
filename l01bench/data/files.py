"""The bytes of a file, unpacked within limits."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from os import PathLike
from pathlib import PurePosixPath
from tempfile import SpooledTemporaryFile
from typing import IO, TypeAlias

from l01bench.errors import InputError, nearest
from l01bench.system.paths import expanded

FilePath: TypeAlias = str | PathLike[str]

MIB = 2**20
MAX_BYTES = 1024 * MIB
# Real data packs 3 to 50 times. Small files are exempt, since they cannot do harm.
MAX_RATIO = 100
ALWAYS_UNPACKED = 16 * MIB
MAX_LAYERS = 3
ZIP = b"PK\x03\x04"

_BROKEN = (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)


def read_bytes(path: FilePath, max_bytes: int = MAX_BYTES, member: str | None = None) -> bytes:
    """The content of a plain, gz, bz2, xz or zip file."""
    try:
        with expanded(path).open("rb") as file:
            data = read_at_most(file, max_bytes)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}") from None
    if data is None:
        raise InputError(f"{path}: is larger than the limit of {max_bytes:,} bytes")
    return unpack(data, str(path), max_bytes, member)


def opener(path: FilePath, member: str | None = None) -> Callable[[], IO[bytes]]:
    """What opens the file's content, again and again. A plain file is left on the disk."""
    with suppress(OSError, ValueError, RuntimeError):  # `read_bytes` reports these
        file = expanded(path)
        if file.is_file() and file.stat().st_size <= MAX_BYTES:
            with file.open("rb") as stream:
                head = stream.read(16)
            if not head.startswith(ZIP) and _decompressor(head) is None:
                return lambda: file.open("rb")
    data = read_bytes(path, member=member)
    return lambda: io.BytesIO(data)


def unpack(
    data: bytes, source: str, max_bytes: int = MAX_BYTES, member: str | None = None
) -> bytes:
    """Undo any compression, which is told by content and not by name. Workbooks stay zipped."""
    limit = min(max_bytes, max(ALWAYS_UNPACKED, MAX_RATIO * len(data)))
    too_large = InputError(
        f"{source}: unpacks to more than the limit of {limit:,} bytes for a file of its size; "
        "if it is real data, unpack it yourself or save it as CSV"
    )
    for _ in range(MAX_LAYERS + 1):
        try:
            if data.startswith(ZIP):
                archive = zipfile.ZipFile(io.BytesIO(data))
                if "xl/workbook.xml" in archive.namelist():
                    # zipfile never reads past a declared size, so the sum is a true bound.
                    if sum(info.file_size for info in archive.infolist()) > limit:
                        raise too_large
                    return data
                stream = archive.open(_choose_member(archive, source, member))
            elif (decompressor := _decompressor(data)) is not None:
                stream = decompressor
            else:
                return data
            with stream:
                inner = read_at_most(stream, limit)
        except InputError:
            raise
        except (*_BROKEN, ValueError) as error:
            raise InputError(f"{source}: cannot be unpacked: {error}") from None
        if inner is None:
            raise too_large
        data = inner
    raise InputError(f"{source}: is packed more than {MAX_LAYERS} times over")


def _decompressor(data: bytes) -> IO[bytes] | None:
    if data.startswith(b"\x1f\x8b"):
        return gzip.open(io.BytesIO(data))  # type: ignore[return-value]
    if data.startswith(b"BZh") and data[4:10] == b"1AY&SY":
        return bz2.open(io.BytesIO(data))
    if data.startswith(b"\xfd7zXZ\x00"):
        return lzma.open(io.BytesIO(data))
    return None


def _choose_member(archive: zipfile.ZipFile, source: str, member: str | None) -> str:
    # zipfile unpacks the other methods with no bound on the output of one read.
    if any(i.compress_type > zipfile.ZIP_DEFLATED for i in archive.infolist()):
        raise InputError(f"{source}: uses a zip method other than deflate; unpack it yourself")
    names = [
        name
        for name in archive.namelist()
        if not name.endswith("/") and not PurePosixPath(name).name.startswith(".")
    ]
    if member is not None:
        for name in names:
            if member in (name, PurePosixPath(name).name):
                return name
        raise InputError(f"{source}: holds no file {member!r}; {nearest(member, names)}")
    names = [name for name in names if "readme" not in name.lower()] or names
    if len(names) != 1:
        raise InputError(
            f"{source}: holds {len(names)} files ({', '.join(names[:10])}); "
            "name one with the option `member`"
        )
    return names[0]


def read_at_most(stream: IO[bytes], limit: int) -> bytes | None:
    """Everything in the stream, or None past the limit. Spooled, so a bomb costs no memory."""
    with SpooledTemporaryFile(ALWAYS_UNPACKED) as spool:
        while chunk := stream.read(MIB):
            if spool.tell() + len(chunk) > limit:
                return None
            spool.write(chunk)
        spool.seek(0)
        return spool.read()
