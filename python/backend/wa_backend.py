"""The build backend: maturin's, once the licences of all that the wheel bundles are gathered."""

import os
import subprocess
import sys
from collections.abc import Callable
from typing import ParamSpec

import maturin  # type: ignore[import-not-found, unused-ignore]
from maturin import *

Arguments = ParamSpec("Arguments")

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def with_licences(hook: Callable[Arguments, str]) -> Callable[Arguments, str]:
    def run(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> str:
        collect = ["licenses/collect.py", "--manifest-path", "python/Cargo.toml", "-o", "python/LICENSES.txt"]
        if target := os.environ.get("CARGO_BUILD_TARGET"):
            collect += ["--target", target]
        if subprocess.run([sys.executable, *collect], check=False).returncode:
            sys.exit("the licences could not be gathered: building wa needs Rust's cargo on the path")
        return hook(*arguments, **keywords)

    return run


build_wheel = with_licences(maturin.build_wheel)
build_editable = with_licences(maturin.build_editable)
build_sdist = with_licences(maturin.build_sdist)
prepare_metadata_for_build_wheel = with_licences(maturin.prepare_metadata_for_build_wheel)
prepare_metadata_for_build_editable = with_licences(maturin.prepare_metadata_for_build_editable)
