"""What benchmarks share. A benchmark is a file NAME_bench.py here, with `def run(bench: Bench)`.

Its docstring, which is printed, gives the method. A file NAME_bench.c becomes a program that
`bench.helper("NAME")` builds.
"""
import dataclasses
import json
import os
import pathlib
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from typing import Any

ROOT = pathlib.Path(__file__).resolve().parents[2]
Json = dict[str, Any]
Word = str | pathlib.Path


class Skip(Exception):
    """The benchmark cannot run here; the message says what to install."""


@dataclasses.dataclass
class Usage:
    seconds: float  # of processor time, user and system, which a busy machine disturbs least
    wall_seconds: float
    peak_kib: int
    status: int
    output: bytes

    def replies(self) -> list[Json]:
        return [json.loads(line) for line in self.output.splitlines()]


@dataclasses.dataclass
class Bench:
    program: pathlib.Path  # xpisect
    scratch: pathlib.Path  # an empty folder
    quick: bool  # small sizes, only to see that the benchmark works
    figures: pathlib.Path  # where plots go

    def measure(self, command: Sequence[Word], repeats: int = 1, keeps_output: bool = True) -> Usage:
        """The fastest of some runs. A command that crashes or has the status 2 is an error."""
        runs = [self._run(command, keeps_output) for _ in range(1 if self.quick else repeats)]
        return min(runs, key=lambda usage: usage.seconds)

    def xpisect(self, *words: Word, repeats: int = 1) -> Usage:
        return self.measure([self.program, *words], repeats)

    def batch(self, requests: Iterable[Json], *flags: str, repeats: int = 1) -> Usage:
        return self.xpisect("batch", self.write_requests(requests), *flags, repeats=repeats)

    def write_requests(self, requests: Iterable[Json]) -> pathlib.Path:
        path = self.scratch / "requests.jsonl"
        with path.open("w", encoding="utf-8") as file:
            file.writelines(json.dumps(request) + "\n" for request in requests)
        return path

    def helper(self, name: str) -> pathlib.Path:
        build = self.program.parent
        subprocess.run(["cmake", "--build", build, "--target", f"bench_{name}"], check=True, stdout=subprocess.DEVNULL)
        return build / "tests" / f"bench_{name}"

    def _run(self, command: Sequence[Word], keeps_output: bool) -> Usage:
        # A child of this script would count the script's memory as its own; one of time(1) does not.
        peak = self.scratch / "peak"
        timed = [need("/usr/bin/time", "time"), "--quiet", "--format=%M", f"--output={peak}", *command]
        with tempfile.TemporaryFile() as output:
            start = time.perf_counter()
            with subprocess.Popen(timed, stdin=subprocess.DEVNULL, stdout=output if keeps_output else subprocess.DEVNULL) as child:
                _, status, usage = os.wait4(child.pid, 0)
                child.returncode = os.waitstatus_to_exitcode(status)
            wall_seconds = time.perf_counter() - start
            if child.returncode not in (0, 1, 3):
                raise subprocess.CalledProcessError(child.returncode, command)
            output.seek(0)
            seconds = usage.ru_utime + usage.ru_stime
            return Usage(seconds, wall_seconds, int(peak.read_text()), child.returncode, output.read())


def need(path: Word, package: str) -> pathlib.Path:
    """Returns the path of something that a Debian package installs, or skips the benchmark."""
    if not pathlib.Path(path).exists():
        raise Skip(f"needs the package {package}")
    return pathlib.Path(path)


def read_cases(name: str) -> list[Json]:
    lines = (ROOT / "corpus" / "questions" / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints a Markdown table, a row at a time."""
    print("| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
