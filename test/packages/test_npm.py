import json
import shlex

import pytest
from installing import ROOT, attempt, readme_snippets, run

COUNT = """
read({ url: "sqlite:demo/east.db", table: "orders", where: "id < 10" })
  .toTable()
  .then((table) => console.log(table.numRows, new ShardwiseError("A", "b").code));
"""


@pytest.fixture(params=["tarball", "git"])
def project(request, npm_projects):
    return npm_projects[request.param]


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("count.mjs", 'import { read, ShardwiseError } from "shardwise";'),
        ("count.cjs", 'const { read, ShardwiseError } = require("shardwise");'),
    ],
)
def test_both_kinds_of_module_read(project, name, start):
    (project / name).write_text(start + COUNT)
    ended = attempt(["node", name], project)
    assert (ended.stdout, ended.stderr) == ("3 A\n", "")


def test_the_types_hold_for_both_kinds_of_module(project):
    source = """
        import { read, type Plan } from "shardwise";
        export const plan: Promise<Plan> = read({ url: "sqlite:a.db", table: "t" }).plan();
        // @ts-expect-error A limit is a number.
        read({ limit: "many" });"""
    names = ["typed.mts", "typed.cts"]
    for name in names:
        (project / name).write_text(source)
    flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"]
    assert run([ROOT / "node_modules/.bin/tsc", *flags, *names], project) == ""


def test_it_reads_postgresql(project, postgres_url):
    command = ["npx", "--no-install", "shardwise", "read", postgres_url, "SELECT 6 * 7 AS n", "--format", "jsonl"]
    assert json.loads(run(command, project)) == {"n": 42}


def test_the_readmes_commands_and_script_run(npm_projects):
    project = npm_projects["tarball"]
    lines = [line for snippet in readme_snippets("sh") for line in snippet.splitlines()]
    # The preview serves its page until it is stopped.
    commands = [shlex.split(line) for line in lines if line.startswith("npx shardwise") and " preview" not in line]
    assert len(commands) >= 6
    for command in commands:
        run(["npx", "--no-install", *command[1:]], project)
    [script] = readme_snippets("js")
    (project / "readme.mjs").write_text(script)
    run(["node", "readme.mjs"], project)

    counts = "SELECT (SELECT count(*) FROM large) AS loaded, (SELECT count(*) FROM large_orders) AS written"
    printed = run(["npx", "shardwise", "read", "sqlite:demo/copy.db", counts, "--format", "jsonl"], project)
    assert json.loads(printed)["loaded"] == json.loads(printed)["written"] > 0
