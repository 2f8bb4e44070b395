"""From a file's bytes to text: compression, the size limit, workbooks and encodings."""

import codecs
import csv
import gzip
import io
import os
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import date
from typing import IO, Any, TypeAlias

from pensionlib._checks import DomainError

Source: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes]

MAX_BYTES = 2_000_000_000
MAX_COLUMNS = 5000
_DAMAGE = (EOFError, gzip.BadGzipFile, zlib.error, zipfile.BadZipFile, NotImplementedError)
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class ReadError(DomainError):
    """A file cannot be read without guessing. The message says why, and what would settle it."""


def _as_windows(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("pensionlib-windows", _as_windows)


@contextmanager
def texts(source: Source, encoding: str | None, sheet: str | None) -> Iterator[dict[str, IO[str]]]:
    """The file's text, by name: one for each sheet of a workbook or member of an archive."""
    try:
        with ExitStack() as stack:
            file = _binary(source, stack)
            _require_small(file.seek(0, os.SEEK_END))
            start = _peek(file)
            if start.startswith(b"\xd0\xcf\x11\xe0"):
                raise ReadError("this is an old or a locked Excel file: save it as xlsx or CSV")
            if start.startswith(b"PK\x03\x04"):
                archive = stack.enter_context(zipfile.ZipFile(file))
                _require_small(sum(member.file_size for member in archive.infolist()))
                if "xl/workbook.xml" in archive.namelist():
                    yield _sheets(file, sheet)
                else:
                    members = _members(archive, sheet)
                    yield {
                        m: _decoded(stack.enter_context(archive.open(m)), encoding) for m in members
                    }
            else:
                yield {
                    "": _decoded(_gunzipped(file) if start[:2] == b"\x1f\x8b" else file, encoding)
                }
    except _DAMAGE as error:
        raise ReadError(f"the file is damaged or cut short ({error}): fetch it again") from None
    except UnicodeError as error:
        raise ReadError(f"the text cannot be decoded ({error}): pass the right encoding") from None


def _binary(source: Source, stack: ExitStack) -> IO[bytes]:
    if isinstance(source, str | os.PathLike):
        return stack.enter_context(open(os.path.expanduser(source), "rb"))
    content = source.read(MAX_BYTES + 1) if hasattr(source, "read") else source
    if not isinstance(content, bytes | bytearray | memoryview):
        raise ReadError(f"path must be a path, bytes or a binary file, got {type(source).__name__}")
    return io.BytesIO(content)


def _peek(file: IO[bytes]) -> bytes:
    file.seek(0)
    start = file.read(400)
    file.seek(0)
    return start


def _require_small(size: int) -> None:
    if size > MAX_BYTES:
        raise ReadError(
            f"the file holds more than the limit of {MAX_BYTES:,} bytes after decompression: "
            "download fewer countries, variants or years"
        )


def _gunzipped(file: IO[bytes]) -> Any:
    # The trailer's size wraps at 4 GB and covers only the last member, so we count as well.
    opened, size = gzip.GzipFile(fileobj=file), 0
    packed = file.seek(-4, os.SEEK_END) if len(_peek(file)) > 4 else 0
    claimed = int.from_bytes(file.read(4), "little")
    if claimed < 1032 * packed and packed < 10_000_000:  # else it may be a cut file's last bytes
        _require_small(claimed)
    file.seek(0)
    while piece := opened.read(1 << 22):
        _require_small(size := size + len(piece))
    return opened


def _decoded(file: IO[bytes], encoding: str | None) -> IO[str]:
    start = _peek(file)
    marked = next((name for mark, name in _MARKS.items() if start.startswith(mark)), None)
    for name, zeros in [("utf-16-le", start[1::2]), ("utf-16-be", start[::2])]:
        if not marked and zeros.count(0) > 0.8 * len(zeros):
            marked = name
    try:
        if encoding or marked:
            return io.TextIOWrapper(file, encoding or marked)
    except (LookupError, TypeError):
        raise ReadError(f"encoding must name a text encoding, got {encoding!r}") from None
    return io.TextIOWrapper(file, "utf-8-sig", "pensionlib-windows")


def _named(names: list[str], sheet: str | None) -> list[str]:
    chosen = [name for name in names if sheet is None or name.casefold() == str(sheet).casefold()]
    if not chosen:
        raise ReadError(f"sheet must be one of {names[:20]}, got {sheet!r}")
    return chosen


def _members(archive: zipfile.ZipFile, sheet: str | None) -> list[str]:
    files = [m for m in archive.infolist() if not (m.is_dir() or "__MACOSX" in m.filename)]
    if any(member.flag_bits & 1 for member in files):
        raise ReadError("the archive has a password: unpack it first")
    return _named([member.filename for member in files], sheet)


def _sheets(file: IO[bytes], sheet: str | None) -> dict[str, IO[str]]:
    from openpyxl import load_workbook

    found: dict[str, IO[str]] = {}
    size = 0
    with warnings.catch_warnings(action="ignore"):  # about styles, which we do not use
        try:
            book = load_workbook(file, read_only=True, data_only=True)
            visible = [s.title for s in book.worksheets if sheet or s.sheet_state == "visible"]
            for name in _named(visible, sheet):
                found[name] = text = io.StringIO()
                book[name].reset_dimensions()  # some programs write them wrong
                writer = csv.writer(text, delimiter="\t", lineterminator="\n")
                for row in book[name].iter_rows():
                    _require_small(size := size + writer.writerow(map(_cell_text, row)))
                text.seek(0)
        except (KeyError, SyntaxError, OSError) as error:
            raise ReadError(f"the workbook is damaged ({error}): save it again") from None
    return found


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, float | int) and not isinstance(value, bool):
        # An exponent marks a true number, whose point cannot be a separator of thousands.
        if "%" in cell.number_format:
            return f"{100 * value:.15e}%"
        return str(int(value)) if value % 1 == 0 else f"{value:.17e}"
    return "" if value is None else " ".join(str(value).split())
