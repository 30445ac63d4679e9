"""Installs the four source folders as the one package `linform`, and compiles each module that has a header.

Cython ignores a `.pxd` header whose folder is renamed by `package_dir`, so it works on a staged copy that is laid
out as installed. Binaries are kept under a digest of all that went into them, so an edit rebuilds only what it touches.

Environment:
    LINFORM_COMPILE      "always": a failed compile fails the build; "never": install interpreted;
                         unset: compile where a C compiler works.
    LINFORM_BUILD_CACHE  the folder for kept binaries, build/cache by default.
    LINFORM_ANNOTATE     when set, Cython's annotated HTML is written beside each staged source.
"""

import hashlib
import math
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Any

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

FOLDERS = {
    "linform": "modeling",
    "linform.backends": "backends",
    "linform.formats": "formats",
    "linform.transforms": "transforms",
}
STAGE = Path("build/stage")
CACHE = Path(os.environ.get("LINFORM_BUILD_CACHE", "build/cache"))
MODE = os.environ.get("LINFORM_COMPILE", "")
# Memory views and function objects are compiled once, into this module, instead of into every module.
SHARED = "linform._shared_utilities"
DIRECTIVES = (
    "language_level=3,annotation_typing=False,infer_types=True,boundscheck=False,wraparound=False,"
    "initializedcheck=False,cdivision=True,cpow=True,auto_pickle=False"
)
# Without contraction into fused multiply-adds, every processor rounds as the interpreter does.
FLAGS = [] if sys.platform == "win32" else ["-O2", "-g0", "-ffp-contract=off", "-fno-math-errno"]
# Starting Cython takes as long as translating four modules, so each process is given at least that many.
SMALLEST_BATCH = 4
# Cython's syntax trees live to the end, and collecting garbage among them is wasted time.
CYTHON = "import gc; gc.set_threshold(100_000); from Cython.Compiler.Main import main; main(command_line=1)"
CIMPORT = re.compile(r"^from (linform[\w.]*) cimport (\([^)]*\)|.*)", re.MULTILINE)
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def find_sources(pattern: str) -> dict[str, Path]:
    """The files that match, by the dotted name under which they install."""
    return {
        ".".join((package, *path.relative_to(folder).with_suffix("").parts)): path
        for package, folder in FOLDERS.items()
        for path in sorted(Path(folder).rglob(pattern))
    }


def staged(name: str, suffix: str) -> Path:
    return STAGE.joinpath(*name.split(".")).with_suffix(suffix)


def stage_sources() -> None:
    shutil.rmtree(STAGE, ignore_errors=True)
    for pattern in ("*.py", "*.pxd"):
        for name, path in find_sources(pattern).items():
            target = staged(name, path.suffix)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, target)


def find_inputs(name: str) -> list[bytes]:
    """The contents of a module's source and of all the headers that it reads, directly or through others.

    Cython's own scanner would miss `from package cimport module`, and so leave stale binaries in use.
    """
    if name == SHARED:
        return []
    headers: dict[str, bytes] = {}
    waiting = [name]
    while waiting:
        module = waiting.pop()
        if module not in headers and staged(module, ".pxd").exists():
            headers[module] = staged(module, ".pxd").read_bytes()
            for source, listed in CIMPORT.findall(headers[module].decode()):
                waiting += [source, *(f"{source}.{word}" for word in re.findall(r"\w+", listed))]
    return [staged(name, ".py").read_bytes(), *sorted(headers.values())]


def kept_binary(name: str, inputs: list[bytes]) -> Path:
    recipe = (name, version("Cython"), DIRECTIVES, FLAGS, sysconfig.get_config_var("EXT_SUFFIX"))
    digest = hashlib.sha256(repr((recipe, os.environ.get("CFLAGS"), inputs)).encode()).hexdigest()[:20]
    return CACHE / f"{name}-{digest}"


def translate(names: list[str]) -> None:
    """Writes the C source of each module, in one run of Cython."""
    if names == [SHARED]:
        arguments = ["--generate-shared", str(staged(SHARED, ".c").relative_to(STAGE))]
    else:
        arguments = ["--shared", SHARED, "-I", ".", *(str(staged(name, ".py").relative_to(STAGE)) for name in names)]
        arguments += ["--annotate"] if os.environ.get("LINFORM_ANNOTATE") else []
    subprocess.run([sys.executable, "-c", CYTHON, "-X", DIRECTIVES, *arguments], cwd=STAGE, check=True)


def in_parallel(work: Callable[[Any], None], jobs: list[Any]) -> None:
    pool = ThreadPoolExecutor(CORES)
    try:
        list(pool.map(work, jobs))
    finally:
        pool.shutdown(cancel_futures=True)


class BuildFromHeaders(build_ext):
    """Compiles every module or none, because compiled modules call each other through their headers."""

    def run(self) -> None:
        self.force = True
        # A binary from an earlier build would hide a module that is no longer compiled.
        for stale in Path(self.build_lib).rglob(f"*{sysconfig.get_config_var('EXT_SUFFIX')}"):
            stale.unlink()
        try:
            super().run()
        except (BaseError, CCompilerError, OSError, subprocess.CalledProcessError) as error:
            if MODE == "always":
                raise
            self.warn(f"linform will run interpreted, because it could not be compiled: {error}")
            for extension in self.extensions:
                Path(self.build_lib, self.get_ext_filename(extension.name)).unlink(missing_ok=True)
            self.extensions = []

    def build_extensions(self) -> None:
        stage_sources()
        kept = {each.name: kept_binary(each.name, find_inputs(each.name)) for each in self.extensions}
        missing = [name for name in kept if not kept[name].exists()]
        if SHARED in missing:
            # This one comes first, so that a missing compiler shows before any more work is done.
            missing.remove(SHARED)
            translate([SHARED])
            self.compile_and_keep(SHARED, kept[SHARED])
        # The largest modules go first, so that no core is left with a long one at the end.
        missing.sort(key=lambda name: -staged(name, ".py").stat().st_size)
        batches = min(CORES, math.ceil(len(missing) / SMALLEST_BATCH))
        in_parallel(translate, [missing[first::batches] for first in range(batches)])
        in_parallel(lambda name: self.compile_and_keep(name, kept[name]), missing)
        for name, binary in kept.items():
            target = Path(self.get_ext_fullpath(name))
            target.parent.mkdir(parents=True, exist_ok=True)
            # Writing into a binary would crash the processes that have it loaded.
            target.unlink(missing_ok=True)
            shutil.copy(binary, target)

    def compile_and_keep(self, name: str, kept: Path) -> None:
        print(f"compiling {name}", flush=True)
        extension = self.ext_map[name]
        extension.sources = [str(staged(name, ".c"))]
        self.build_extension(extension)
        CACHE.mkdir(parents=True, exist_ok=True)
        partial = kept.with_name(f"{kept.name}.{os.getpid()}")
        shutil.copy(self.get_ext_fullpath(name), partial)
        partial.replace(kept)


def find_extensions() -> list[Extension]:
    if MODE == "never":
        return []
    # A header with no module beside it holds inline code for other headers.
    names = [name for name, header in find_sources("*.pxd").items() if header.with_suffix(".py").exists()]
    return [Extension(name, [], extra_compile_args=FLAGS) for name in (SHARED, *names)]


PACKAGES = {
    name.removesuffix(".__init__"): path.parent.as_posix() for name, path in find_sources("__init__.py").items()
}

setup(
    packages=list(PACKAGES),
    package_dir=PACKAGES,
    package_data={"linform": ["py.typed"]},
    include_package_data=False,
    ext_modules=find_extensions(),
    cmdclass={"build_ext": BuildFromHeaders},
)
