"""Builds each package as a user would, and installs it outside the checkout."""

import shutil
import sys

import pytest
from installing import ROOT, Environment, path_with_only, run

from servers import served


@pytest.fixture(scope="session")
def postgres_url():
    with served("postgres") as server:
        yield server["url"]


@pytest.fixture(scope="session")
def git_url(tmp_path_factory):
    """A repository with the working tree's source, and nothing that was built."""
    folder = tmp_path_factory.mktemp("repository")
    for name in run(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], ROOT).split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    author = ["-c", "user.name=Test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"]
    for command in ["init"], ["add", "."], [*author, "commit", "--message", "Source"]:
        run(["git", *command], folder)
    return f"git+{folder.as_uri()}"


@pytest.fixture(scope="session")
def tarball(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tarball")
    run(["npm", "pack", "--pack-destination", folder], ROOT)
    [path] = folder.iterdir()
    return path


@pytest.fixture(scope="session")
def sdist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdist")
    run([sys.executable, "-m", "build", "--sdist", "--no-isolation", "--outdir", folder, "py-bindings"], ROOT)
    [path] = folder.iterdir()
    return path


@pytest.fixture(scope="session")
def wheel(tmp_path_factory, sdist):
    """It is made from the sdist, with neither Node nor Maven."""
    folder = tmp_path_factory.mktemp("wheel")
    command = [sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", folder, sdist]
    run(command, folder, PATH=path_with_only(tmp_path_factory))
    [path] = folder.iterdir()
    return path


@pytest.fixture(scope="session")
def npm_projects(tmp_path_factory, tarball, git_url):
    """Each is installed with no compiler, no make and no Python on the path, and has the demo's shards."""
    path = path_with_only(tmp_path_factory, "node", "npm", "npx", "git", "sh", "env", "basename", "sed", "uname")
    projects = {}
    for name, source in {"tarball": tarball, "git": git_url}.items():
        project = projects[name] = tmp_path_factory.mktemp(f"project-{name}")
        (project / "package.json").write_text("{}")
        run(["npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source], project, PATH=path)
        run(["npx", "--no-install", "shardwise", "demo", "demo"], project, PATH=path)
    return projects


@pytest.fixture(scope="session")
def from_wheel(tmp_path_factory, wheel):
    environment = Environment(tmp_path_factory.mktemp("from-wheel"))
    environment.install(wheel, PATH=path_with_only(tmp_path_factory))
    return environment


@pytest.fixture(scope="session")
def from_git(tmp_path_factory, git_url):
    """The wheel's test covers the dependencies, so this one borrows them."""
    environment = Environment(tmp_path_factory.mktemp("from-git"))
    environment.install("--no-deps", f"{git_url}#subdirectory=py-bindings")
    return environment
