"""Compiles each module that has a `.pxd` file beside it. Without a compiler, they run as Python.

LDAPWIRE_REQUIRE_COMPILED=1 makes a failed compile an error, and LDAPWIRE_PURE=1 skips it.
"""

import os
import sys
import tempfile
import threading
import zlib
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

PACKAGE = Path("ldapwire")
DECLARATIONS = sorted(PACKAGE.rglob("*.pxd"))
# The input is untrusted, so every check stays on. Types come from the .pxd files alone.
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": True,
    "wraparound": True,
    "overflowcheck": True,
    "nonecheck": True,
    "annotation_typing": False,
    "auto_pickle": False,
    "binding": False,
}

# -O2 -g0 compiles in a third of the time of -O3 -g. The other two win back about 3%: calls into
# Python skip a jump, and Cython's helpers for indexing are inlined. Clang ignores the last.
UNIX_FLAGS = ["-O2", "-g0", "-fno-plt", "--param=max-inline-insns-single=200"]
TRANSLATING = threading.Lock()  # Cython has global state


def is_set(name: str) -> bool:
    return os.environ.get(name, "") not in ("", "0")


class BuildAllOrNothing(build_ext):
    """The compiled modules call each other's C functions, so a part of them is of no use."""

    def run(self) -> None:
        listing = Path(self.get_ext_fullpath("ldapwire.any")).with_name("compiled-from.txt")
        listing.unlink(missing_ok=True)
        try:
            super().run()
        except Exception as error:
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            if is_set("LDAPWIRE_REQUIRE_COMPILED"):
                raise
            print(f"ldapwire is not compiled, and will run as Python: {error}", file=sys.stderr)
            self.extensions = []
            return
        # A .pxd file gives only types, so editing one leaves the compiled files right.
        sources = [path.with_suffix(".py") for path in DECLARATIONS]
        listing.write_text(
            "".join(
                f"{zlib.crc32(path.read_bytes())} {path.relative_to(PACKAGE).as_posix()}\n"
                for path in sources
            )
        )

    def build_extensions(self) -> None:
        probe = Path(self.build_temp, "probe.c")  # fails at once where there is no compiler
        probe.parent.mkdir(parents=True, exist_ok=True)
        probe.write_text("#include <Python.h>\n")
        self.compiler.compile([str(probe)], self.build_temp)
        self.parallel = self.parallel or min((os.cpu_count() or 1) + 1, 8)
        super().build_extensions()

    def build_extension(self, extension: Extension) -> None:
        """One module is translated while the C of the others compiles."""
        with TRANSLATING:
            from Cython.Build import cythonize

            [translated] = cythonize(
                [extension], build_dir=self.build_temp, compiler_directives=DIRECTIVES, quiet=True
            )
        extension.sources = translated.sources
        if self.compiler.compiler_type == "unix":
            extension.extra_compile_args = UNIX_FLAGS
        super().build_extension(extension)


if is_set("LDAPWIRE_PURE") and is_set("LDAPWIRE_REQUIRE_COMPILED"):
    sys.exit("set LDAPWIRE_PURE or LDAPWIRE_REQUIRE_COMPILED, not both")
extensions = [
    Extension(".".join(path.with_suffix("").parts), [path.with_suffix(".py").as_posix()])
    for path in DECLARATIONS
]
# A new folder each time, so that nothing from an earlier build gets into this one.
with tempfile.TemporaryDirectory() as folder:
    setup(
        ext_modules=[] if is_set("LDAPWIRE_PURE") else extensions,
        cmdclass={"build_ext": BuildAllOrNothing},
        options={"build": {"build_base": folder}},
    )
