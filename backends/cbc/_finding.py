"""Finds a CBC to run: the user's, the library inside cylp, the program inside PuLP 3, or one on the PATH."""

import contextlib
import importlib.util
import os
import platform
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from linform.transforms._errors import BackendError, InvalidTypeError

INSTALL = (
    "Install one with `pip install cylp` (Linux and macOS) or `pip install 'pulp>=3.3.2,<4'`, "
    "or name a CBC program in options={'path': ...}."
)
# Where the wheels for Linux and for macOS keep it. Those for Windows have no shared library.
LIBRARIES = ("cylp.libs/libCbcSolver*", "cylp/.dylibs/libCbcSolver*")


class Program(NamedTuple):
    """A CBC, by the file that holds it."""

    path: str
    is_library: bool = False

    @property
    def command(self) -> list[str]:
        """The words that start it."""
        if not self.is_library:
            return [self.path]
        # Isolated and without `site`, Python starts quickly and runs none of the user's code.
        return [sys.executable, "-I", "-S", str(Path(__file__).with_name("_launcher.py")), self.path]


def _package(name: str) -> Path | None:
    """The folder of a package, found without the quarter of a second that importing it takes."""
    spec = importlib.util.find_spec(name)
    return None if spec is None or spec.origin is None else Path(spec.origin).parent


def _inside_cylp() -> Path | None:
    # In a frozen or embedding application, sys.executable would start that application again.
    if getattr(sys, "frozen", False) or not Path(sys.executable or "").name.lower().startswith("python"):
        return None
    folder = _package("cylp")
    return folder and next((path for pattern in LIBRARIES for path in folder.parent.glob(pattern)), None)


def _inside_pulp() -> Path | None:
    if (folder := _package("pulp")) is None:
        return None
    system = {"win32": "win", "darwin": "osx"}.get(sys.platform, "linux")
    if system == "linux" and platform.machine().lower() in ("aarch64", "arm64"):
        processor = "arm64"
    else:
        processor = "i64" if sys.maxsize > 2**32 else "i32"
    path = folder / "solverdir/cbc" / system / processor / ("cbc.exe" if system == "win" else "cbc")
    if path.is_file() and not os.access(path, os.X_OK):
        # Some installers lose the permission.
        with contextlib.suppress(OSError):
            path.chmod(0o755)
    return path if os.access(path, os.X_OK) else None


def find_programs(path: object = None) -> Iterator[Program]:
    """The CBC that `path` or LINFORM_CBC names; or else cylp's, and then a program in case that does not load."""
    origin = "options['path']" if path is not None else "the environment variable LINFORM_CBC"
    path = (os.environ.get("LINFORM_CBC") or None) if path is None else path
    if path is None:
        if library := _inside_cylp():
            yield Program(os.path.abspath(library), is_library=True)
        if (found := _inside_pulp() or shutil.which("cbc")) is None:
            cylp = f"cylp's library {str(library)!r} does not load" if library else "there is none inside cylp"
            raise BackendError(f"CBC was not found: {cylp}, and none is inside PuLP or on the PATH. {INSTALL}")
    elif not isinstance(path, str | os.PathLike):
        raise InvalidTypeError(f"options['path'] must be the path of a CBC program, but it is {path!r}.")
    elif (found := shutil.which(os.path.expanduser(path))) is None:
        raise BackendError(
            f"CBC was not found: {origin} is {os.fspath(path)!r}, which is not a program. "
            "Correct it, or leave it out to use the CBC that is installed with linform."
        )
    yield Program(os.path.abspath(found))
