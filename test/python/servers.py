import contextlib
import json
import os
import subprocess

import pytest

from support import ROOT


def give_up(subject, remedy):
    """A missing program skips the test, or under CI fails it."""
    (pytest.fail if os.getenv("CI") else pytest.skip)(f"{subject} is not tested. To test it: {remedy}")


@contextlib.contextmanager
def served(kind, *arguments):
    """What test/servers/serve.ts says of a new server."""
    command = ["node", "--import", "tsx", "test/servers/serve.ts", kind, *arguments]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        server = json.loads(process.stdout.readline())
        if "missing" in server:
            give_up(kind, server["missing"])
        yield server
