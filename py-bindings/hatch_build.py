"""Builds the WASM core and the Spark jar when the package is built from the repository. An sdist has them already."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# Each one's program, its flag for the version, the oldest that will do, and its name.
TOOLS = [
    ("node", "--version", (20, 19), "Node.js 20.19 or later"),
    ("npm", "--version", (9,), "npm 9 or later"),
    ("javac", "-version", (17,), "a JDK, 17 or later"),
    ("mvn", "--version", (3, 6), "Maven 3.6 or later"),
]


def _problem_with(program: str, flag: str, oldest: tuple[int, ...]) -> str:
    java_home = os.environ.get("JAVA_HOME") if program == "javac" else None
    path = shutil.which(program, path=Path(java_home, "bin") if java_home else None)
    if path is None:
        return f"{program} is not in {'JAVA_HOME' if java_home else 'PATH'}"
    output = subprocess.run([path, flag], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True).stdout
    # Maven cannot tell its version without Java, whose absence is reported by itself.
    found = re.search(r"(?:^v?|javac |Maven )(\d+(?:\.\d+)*)", output, re.MULTILINE)
    is_old = found and tuple(map(int, found[1].split("."))) < oldest
    return f"{program} is {found[1]}" if found and is_old else ""


def _require_tools() -> None:
    findings = {name: _problem_with(program, flag, oldest) for program, flag, oldest, name in TOOLS}
    problems = [f"  {name}: {problem}" for name, problem in findings.items() if problem]
    if problems:
        advice = "Install that, or install Shardwise from a wheel, which needs none of these."
        sys.exit("\n".join(["Shardwise cannot be built from its repository without:", *problems, advice]))


class BuildAssets(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        package = Path(self.root)
        repository = package.parent
        if (repository / "core-wasm").is_dir() and not (package / "PKG-INFO").exists():
            _require_tools()
            if subprocess.run(["node", "scripts/run.mjs", "build:assets"], cwd=repository).returncode != 0:
                sys.exit("Shardwise's core or its jar could not be built. The lines above say why.")
        for name in "shardwise.wasm", "shardwise.jar":
            if not (package / "src" / "shardwise" / "_assets" / name).is_file():
                sys.exit(f"This copy of Shardwise lacks {name}. Build it from the whole repository, or from an sdist.")
