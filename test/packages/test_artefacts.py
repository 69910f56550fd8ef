"""What the npm package, the wheel and the jar have in common, however they were built."""

import hashlib
import json
import re
import tarfile
import zipfile

import pytest
from installing import ROOT, run

NOTICES = ["LICENSE", "NOTICE", "assemblyscript-NOTICE"]


@pytest.fixture
def installed(npm_projects, from_wheel, from_git):
    npm = [project / "node_modules/shardwise" for project in npm_projects.values()]
    pip = [environment.packages / "shardwise/_assets" for environment in (from_wheel, from_git)]
    return npm, pip, [zipfile.Path(assets / "shardwise.jar") for assets in pip]


def test_they_hold_the_same_core(installed, sdist):
    npm, pip, jars = installed
    files = [folder / "dist/shardwise.wasm" for folder in npm] + [folder / "shardwise.wasm" for folder in pip]
    cores = [file.read_bytes() for file in [*files, *(jar / "shardwise/shardwise.wasm" for jar in jars)]]
    with tarfile.open(sdist) as members:
        cores += [members.extractfile(member).read() for member in members if member.name.endswith(".wasm")]
    assert len(cores) == 7
    assert len({hashlib.sha256(core).hexdigest() for core in cores}) == 1


def test_they_have_the_same_version(installed, npm_projects, wheel, from_wheel, tmp_path):
    manifest = (installed[2][0] / "META-INF/MANIFEST.MF").read_text()
    versions = {
        run(["npx", "--no-install", "shardwise", "--version"], npm_projects["git"]).strip(),
        wheel.name.split("-")[1],
        from_wheel.run("import shardwise; print(shardwise.__version__)", tmp_path).strip(),
        re.search(r"Implementation-Version: (\S+)", manifest)[1],
    }
    assert versions == {json.loads((ROOT / "package.json").read_text())["version"]}


def test_they_carry_the_notices_of_what_they_bundle(installed):
    npm, pip, jars = installed
    notice = (ROOT / "NOTICE").read_text()
    for package in npm:
        assert (package / "NOTICE").read_text() == notice
        assert "Apache License" in (package / "LICENSE").read_text()
        assert "musl" in (package / "dist/licenses/assemblyscript-NOTICE").read_text()
        assert "Apache License" in (package / "dist/licenses/node-sql-parser-LICENSE").read_text()
    for assets in pip:
        assert sorted(file.name for file in (assets / "licenses").iterdir()) == NOTICES
    for jar in jars:
        assert (jar / "META-INF/NOTICE").read_text() == notice
        assert "Apache License" in (jar / "META-INF/LICENSE").read_text()
        assert "MIT License" in (jar / "META-INF/licenses/fastcsv-LICENSE").read_text()
        assert "musl" in (jar / "META-INF/licenses/assemblyscript-NOTICE").read_text()
