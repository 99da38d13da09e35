"""Compile every module under edaflow/kernels with Cython."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KERNELS = Path("edaflow/kernels")
CHECKED = os.environ.get("EDAFLOW_CHECKED", "0") not in ("", "0")  # bounds checks, for tests
BUILD = Path("build", "checked" if CHECKED else "release")
CORES = os.cpu_count() or 1

if sys.platform == "win32":
    FLAGS = ["/std:c++20", "/O2"]
else:
    # No fused multiply-add: every vector path must round alike, so that runs repeat on any CPU.
    FLAGS = ["-std=c++20", "-O2" if CHECKED else "-O3", "-g0", "-ffp-contract=off"]
    FLAGS += ["-fno-math-errno", "-fno-trapping-math", "-fno-wrapv"]

DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "cdivision": True,
    "wraparound": False,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "auto_pickle": False,
    "binding": False,
}


class IncrementalBuild(build_ext):
    """Keep binaries between editable builds, which otherwise recompile every kernel."""

    def run(self) -> None:
        self.parallel = CORES
        self.build_temp = str(BUILD / "objects")
        if self.editable_mode or self.inplace:
            self.build_lib = str(BUILD / "editable")
        super().run()

    def copy_extensions_to_source(self) -> None:
        self.force = True  # or switching between checked and release keeps the newer binary
        super().copy_extensions_to_source()


def extension(source: Path) -> Extension:
    headers = {*KERNELS.glob("*.h"), *source.parent.glob("*.h")}
    return Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        language="c++",
        include_dirs=[KERNELS.as_posix(), source.parent.as_posix()],
        depends=["setup.py", *sorted(header.as_posix() for header in headers)],
        define_macros=[("EF_CHECKED", "1"), ("_GLIBCXX_ASSERTIONS", "1")] if CHECKED else [],
        extra_compile_args=FLAGS,
    )


def translated() -> list[Extension]:
    modules = cythonize(
        [extension(source) for source in sorted(KERNELS.rglob("[!_]*.py"))],
        build_dir=str(BUILD),
        compiler_directives=DIRECTIVES,
        nthreads=CORES if sys.platform == "linux" else 0,
    )
    for module in modules:
        # Cython only hints at this tenfold slowdown, and pip hides the hint.
        if b"unlikely(__Pyx_ErrOccurredWithGIL())" in Path(module.sources[0]).read_bytes():
            sys.exit(f"{module.name}: a nogil function lacks @cython.exceptval")
    return modules


if __name__ == "__main__":
    setup(ext_modules=translated(), cmdclass={"build_ext": IncrementalBuild})
