"""Packages the books with the bridge, and compiles each module that has a .pxd file."""

import os
import re
import runpy
import sys
import tomllib
from pathlib import Path

import Cython
from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

AMALGAMATION = "engine/amalgamation.py"
JOINED = Path("build/amalgamation")
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": False,
    # These only shorten the build, as do the macros.
    "auto_pickle": False,
    "binding": False,
    "optimize.unpack_method_calls": False,
}
MACROS = [
    ("CYTHON_CLINE_IN_TRACEBACK", "0"),
    # Cython puts this on the long functions that run once, at import.
    ("CYTHON_SMALL_CODE", '__attribute__((optimize("O0")))'),
]
# Python's own -Wall doubles the time to parse the generated C.
FLAGS = ["-O2", "-g0", "-w"]
# With this flag, GCC compiles one large file on all cores.
ALL_CORES = "-flto=auto"


class BuildEngine(build_ext):
    """Goes on without the extensions if there is no compiler."""

    def finalize_options(self):
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()

    def build_extensions(self):
        if self.can_build():
            for extension in self.extensions if self.can_build(ALL_CORES) else []:
                extension.extra_compile_args.append(ALL_CORES)
                extension.extra_link_args += [*FLAGS, ALL_CORES]
            super().build_extensions()
        else:
            print(
                "rp-bridge: no working C compiler with Python's headers; "
                "the engine will run uncompiled, and much slower",
                file=sys.stderr,
            )
            self.extensions = self.distribution.ext_modules = []

    def can_build(self, *flags):
        probe = Path(self.build_temp, "probe.c")
        probe.parent.mkdir(parents=True, exist_ok=True)
        probe.write_text("#include <Python.h>\n")
        try:
            objects = self.compiler.compile([str(probe)], self.build_temp, extra_postargs=[*flags])
            self.compiler.link_shared_object(objects, f"{probe}.so", extra_postargs=[*flags])
        except (CCompilerError, ExecError, PlatformError, OSError):
            return False
        return True


def require_recent_cython():
    """A build without isolation ignores the bound, and Cython 3.0.0 makes a broken engine."""
    wanted = tomllib.loads(Path("pyproject.toml").read_text())["build-system"]["requires"]
    (bound,) = [text for text in wanted if text.startswith("Cython>=")]
    found, least = ([*map(int, re.findall(r"\d+", text))] for text in (Cython.__version__, bound))
    if found < least:
        raise SystemExit(f"rp-bridge needs {bound} to build, not {Cython.__version__}")


def extensions():
    """One for the engine, and one for each module of the bridge that is written in its manner."""
    require_recent_cython()
    amalgamation = runpy.run_path(AMALGAMATION)
    sources = {amalgamation["EXTENSION"]: amalgamation["amalgamate"](Path("engine"), JOINED)}
    for header in sorted(Path("bridge").rglob("*.pxd")):
        sources[".".join(header.with_suffix("").parts[1:])] = header.with_suffix(".py")
    options = {"define_macros": MACROS, "depends": [AMALGAMATION]}
    return cythonize(
        [
            Extension(name, [str(source)], extra_compile_args=[*FLAGS], **options)
            for name, source in sources.items()
        ],
        compiler_directives=DIRECTIVES,
        include_path=[str(JOINED), "bridge"],
    )


setup(
    packages=[*find_packages("engine"), *find_packages("bridge"), "rp_bridge.acl2_books"],
    package_dir={
        "rp_engine": "engine/rp_engine",
        "rp_bridge": "bridge/rp_bridge",
        "rp_bridge.acl2_books": "acl2_books",
    },
    package_data={
        "": ["*.pxd", "*.lsp"],
        "rp_bridge.acl2_books": [
            "**/*.lisp",
            "**/*.lsp",
            "**/*.acl2",
            "**/*.sv",
            "**/*.v",
            "**/*.py",
            "**/*.toml",
        ],
    },
    include_package_data=False,
    ext_modules=extensions(),
    cmdclass={"build_ext": BuildEngine},
)
