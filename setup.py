"""Compiles each module that has a .pxd beside it. The same source runs uncompiled, only more slowly.

FRACALG_PURE=1 skips the compiling, and so does a missing or failing C compiler.
"""

import os
from pathlib import Path

from setuptools import Extension, setup


def extensions() -> list[Extension]:
    if os.environ.get("FRACALG_PURE") == "1":
        return []
    try:
        from Cython.Build import cythonize
    except ImportError:
        return []
    modules = [
        Extension(".".join(types.with_suffix("").parts), [types.with_suffix(".py").as_posix()])
        for types in sorted(Path("fracalg").rglob("*.pxd"))
    ]
    compiled = cythonize(modules, build_dir="build", language_level=3)
    for module in compiled:
        module.optional = True  # set afterwards, because cythonize does not carry it over
    return compiled


setup(ext_modules=extensions())
