"""What the tests of the command share."""
import json
import os
import pathlib
import resource
import subprocess
import tempfile
import unittest

PROGRAM = str(pathlib.Path(os.environ["XPISECT"]).resolve())
IS_SANITIZED = bool(os.environ.get("XPISECT_SANITIZE"))
MIB = 1 << 20


def run(*words, caps=None, **options):
    """`caps` maps resource limits to their values."""

    def set_caps():
        for limit, value in (caps or {}).items():
            resource.setrlimit(limit, (value, value))

    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 240, **options}
    return subprocess.run([PROGRAM, *words], preexec_fn=set_caps, **options)


def line(*queries, op="intersect", **members):
    return json.dumps({**members, "op": op, "queries": queries}).encode() + b"\n"


def outcome(reply):
    return reply.get("answer") or reply["error"]["code"]


class CommandTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = pathlib.Path(scratch.name)

    def batch(self, lines, *flags, **options):
        """Returns the replies, having checked that the status agrees with them."""
        result = run("batch", *flags, input=lines, **options)
        replies = [json.loads(reply) for reply in result.stdout.decode().splitlines()]
        self.assertEqual((result.returncode, result.stderr), (2 * any("error" in reply for reply in replies), b""))
        return replies

    def outcomes(self, lines, *flags, **options):
        return [outcome(reply) for reply in self.batch(lines, *flags, **options)]
