"""Packages the books with the bridge, and compiles each module that has a .pxd file."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

ROOTS = ["engine", "bridge"]
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": False,
    # These two only shorten the build.
    "auto_pickle": False,
    "binding": False,
}


class BuildEngine(build_ext):
    """Compiles all of the engine or none: compiled modules cannot import uncompiled ones."""

    def finalize_options(self):
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()

    def build_extensions(self):
        if self.can_compile():
            super().build_extensions()
        else:
            print(
                "rp-bridge: no working C compiler with Python's headers; "
                "the engine will run uncompiled, and much slower",
                file=sys.stderr,
            )
            self.extensions = self.distribution.ext_modules = []

    def can_compile(self):
        probe = Path(self.build_temp, "probe.c")
        probe.parent.mkdir(parents=True, exist_ok=True)
        probe.write_text("#include <Python.h>\n")
        try:
            self.compiler.compile([str(probe)], output_dir=self.build_temp)
        except (CCompilerError, ExecError, PlatformError, OSError):
            return False
        return True


def engine_extensions():
    """The engine's, and the few of the bridge that are written in its manner."""
    headers = [path for root in ROOTS for path in sorted(Path(root).rglob("*.pxd"))]
    sources = [path.with_suffix(".py") for path in headers]
    extensions = [
        Extension(
            ".".join(source.with_suffix("").parts[1:]),
            [str(source)],
            extra_compile_args=["-O2", "-g0"],
        )
        for source in sources
        if source.exists() and source.stem != "__init__"
    ]
    return cythonize(
        extensions, compiler_directives=DIRECTIVES, include_path=ROOTS, nthreads=os.cpu_count()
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
    ext_modules=engine_extensions(),
    cmdclass={"build_ext": BuildEngine},
)
