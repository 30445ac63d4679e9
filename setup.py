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
import os
import shutil
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import Cython
from Cython.Build.Dependencies import create_dependency_tree
from Cython.Compiler.Main import Context
from Cython.Compiler.Options import CompilationOptions, default_options, get_directive_defaults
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


class BuildFromHeaders(build_ext):
    """Compiles every module or none, because compiled modules call each other through their headers."""

    def run(self) -> None:
        self.force = True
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
        context = Context([str(STAGE)], get_directive_defaults(), options=CompilationOptions(default_options))
        tree = create_dependency_tree(context, quiet=True)
        jobs = []
        for extension in self.extensions:
            source = str(staged(extension.name, ".py"))
            inputs = (
                [] if extension.name == SHARED else sorted(Path(p).read_bytes() for p in tree.all_dependencies(source))
            )
            recipe = (extension.name, Cython.__version__, DIRECTIVES, FLAGS, sysconfig.get_config_var("EXT_SUFFIX"))
            digest = hashlib.sha256(repr((recipe, os.environ.get("CFLAGS"), inputs)).encode()).hexdigest()[:20]
            jobs.append((sum(map(len, inputs)), extension, CACHE / f"{extension.name}-{digest}"))
        # The largest modules go first, so that no core is left with a long one at the end.
        jobs.sort(key=lambda job: -job[0])
        pool = ThreadPoolExecutor(os.cpu_count())
        try:
            list(pool.map(lambda job: self.build_or_reuse(*job[1:]), jobs))
        finally:
            pool.shutdown(cancel_futures=True)

    def build_or_reuse(self, extension: Extension, kept: Path) -> None:
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        if kept.exists():
            shutil.copy(kept, target)
            return
        print(f"compiling {extension.name}", flush=True)
        generated = staged(extension.name, ".c")
        if extension.name == SHARED:
            arguments = ["--generate-shared", str(generated.relative_to(STAGE))]
        else:
            arguments = ["--shared", SHARED, "-I", ".", str(staged(extension.name, ".py").relative_to(STAGE))]
            arguments += ["--annotate"] if os.environ.get("LINFORM_ANNOTATE") else []
        subprocess.run([sys.executable, "-m", "cython", "-X", DIRECTIVES, *arguments], cwd=STAGE, check=True)
        extension.sources = [str(generated)]
        self.build_extension(extension)
        CACHE.mkdir(parents=True, exist_ok=True)
        partial = kept.with_name(f"{kept.name}.{os.getpid()}")
        shutil.copy(target, partial)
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
