"""Puts a ``grid`` command that needs no .NET into the wheel.

``deploy/build-archives.sh`` names the platform and the command that it has built. Otherwise the .NET SDK builds one for this machine.
"""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

CHECKOUT = Path(__file__).resolve().parents[2]

# By .NET's name for a platform. The versions are the oldest that the runtime and SQLite's library load on.
WHEEL_TAGS = {
    "linux-x64": "manylinux_2_34_x86_64",
    "linux-arm64": "manylinux_2_34_aarch64",
    "osx-arm64": "macosx_14_0_arm64",
    "osx-x64": "macosx_14_0_x86_64",
    "win-x64": "win_amd64",
    "win-arm64": "win_arm64",
}


def target_platform() -> str:
    system = {"linux": "linux", "darwin": "osx", "win32": "win"}.get(sys.platform, sys.platform)
    machine = platform.machine().lower()
    processor = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}.get(machine, machine)
    name = os.environ.get("GRID_WHEEL_PLATFORM", f"{system}-{processor}")
    if name not in WHEEL_TAGS:
        sys.exit(f"There is no grid command for {name}. The platforms are {', '.join(WHEEL_TAGS)}.")
    return name


def publish(folder: Path) -> None:
    dotnet = shutil.which("dotnet") or shutil.which("dotnet", path=os.environ.get("DOTNET_ROOT", ""))
    if dotnet is None:
        sys.exit("Building yieldgrid needs the .NET 10 SDK, on the path or in DOTNET_ROOT. The wheels of a release need none.")
    with tempfile.TemporaryDirectory() as scratch:
        options = ["--runtime", target_platform(), "--artifacts-path", scratch, "--output", str(folder), "--disable-build-servers"]
        subprocess.run([dotnet, "publish", "src/Client", "@deploy/standalone.rsp", *options], cwd=CHECKOUT, check=True)


class BuildWithCommand(build_py):
    def run(self) -> None:
        super().run()
        folder = Path(self.build_lib, "_yieldgrid_command", "bin").resolve()
        shutil.rmtree(folder, ignore_errors=True)
        if "GRID_WHEEL_COMMAND" in os.environ:
            shutil.copytree(os.environ["GRID_WHEEL_COMMAND"], folder)
        else:
            publish(folder)
        shutil.copy(CHECKOUT / "LICENSE", folder)


setup(
    version=ElementTree.parse(CHECKOUT / "Directory.Build.props").findtext(".//Version"),
    cmdclass={"build_py": BuildWithCommand},
    options={"bdist_wheel": {"plat_name": WHEEL_TAGS[target_platform()]}},
)
