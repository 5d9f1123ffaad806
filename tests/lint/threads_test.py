"""The linter's output does not depend on the number of threads."""
import os
import pathlib
import subprocess
import tempfile
import unittest

from random_stylesheets import Generator

CORPUS = pathlib.Path(__file__).resolve().parents[2] / "corpus" / "lint"


class Threads(unittest.TestCase):
    def test_same_output(self):
        with tempfile.TemporaryDirectory() as scratch:
            for seed in range(10):
                folder = pathlib.Path(scratch, str(seed))
                folder.mkdir()
                for name, lines in Generator(seed).stylesheet().items():
                    (folder / name).write_text("\n".join(line.plain for line in lines))
            command = [os.environ["XPISECT"], "lint", "--level", "note", "--format", "json", scratch, CORPUS]
            runs = [subprocess.run([*command, "-j", jobs], capture_output=True, text=True) for jobs in ("1", "2", "7")]
        self.assertGreater(runs[0].stdout.count('"rule"'), 200)
        for run in runs:
            self.assertEqual(run.returncode, 1, run.stderr)
            self.assertTrue((run.stdout, run.stderr) == (runs[0].stdout, runs[0].stderr))


if __name__ == "__main__":
    unittest.main()
