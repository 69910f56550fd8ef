import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).parents[2]


def attempt(command, folder, **variables):
    # The npm that runs the tests tells its children about this checkout.
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("npm_")}
    return subprocess.run(command, cwd=folder, env={**inherited, **variables}, capture_output=True, text=True)


def run(command, folder, **variables):
    ended = attempt(command, folder, **variables)
    assert ended.returncode == 0, f"{command}\n{ended.stdout}\n{ended.stderr}"
    return ended.stdout


def path_with_only(tmp_path_factory, *programs):
    folder = tmp_path_factory.mktemp("bin")
    for program in programs:
        (folder / program).symlink_to(shutil.which(program))
    return str(folder)


def readme_snippets(language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / "README.md").read_text(), re.MULTILINE | re.DOTALL)


class Environment:
    """A new virtual environment."""

    def __init__(self, folder):
        venv.create(folder)
        self.folder = folder
        self.python = folder / "bin" / "python"
        [self.packages] = folder.glob("lib/*/site-packages")
        self.pip_install = [sys.executable, "-m", "pip", "--python", self.python, "install", "--no-compile"]

    def install(self, *requirements, **variables):
        run([*self.pip_install, *requirements], self.folder, **variables)

    def run(self, code, folder, borrows=False):
        """With `borrows` it also sees the tests' libraries, such as PySpark, behind its own."""
        setup = f"import sys; sys.path.append({sysconfig.get_path('purelib')!r})\n" if borrows else ""
        check = f"\nimport shardwise; assert shardwise.__file__.startswith({str(self.packages)!r})"
        return run([self.python, "-c", setup + code + check], folder)
