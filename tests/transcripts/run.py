#!/usr/bin/env python3
"""Runs shell transcripts: the `console` blocks of Markdown pages, and *.console files.

    $ xpisect '//a' '//b'       A command. It goes on in lines that start with "> ".
    disjoint: ...               Its output, with standard error. "..." stands for any text in a
    ...                         line, and alone on a line for any lines.
    $ echo $?                   One shell runs all the commands of a file.
    1
    $ cat new.xml               If there is no such file, the lines below become it.

A Markdown block that opens with ```xml file=NAME is saved as NAME. In a *.console file, a line that
starts with "# " is a comment. Each file runs in a scratch folder: a page sees corpus/ and docs/
there, and a *.console file sees a copy of its own folder too.
"""
import argparse
import dataclasses
import difflib
import os
import pathlib
import re
import shlex
import shutil
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
SEPARATOR = "\x1e"
SECONDS_A_FILE = 300


@dataclasses.dataclass
class Step:
    line: int
    command: str
    output: list[str]


def read_transcript(lines: list[str], first_line: int, has_comments: bool) -> list[Step]:
    steps: list[Step] = []
    for number, line in enumerate(lines, first_line):
        if line.startswith("$ "):
            steps.append(Step(number, line[2:], []))
        elif has_comments and line.startswith("# "):
            continue
        elif steps and not steps[-1].output and (line.startswith("> ") or line == ">"):
            steps[-1].command += "\n" + line[2:]
        elif steps:
            steps[-1].output.append(line)
    return steps


def read_page(text: str) -> list[Step]:
    steps = []
    for block in re.finditer(r"^```([^\n]*)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL):
        line = text.count("\n", 0, block.start(2)) + 1
        if name := re.search(r"\bfile=(\S+)", block[1]):
            steps.append(Step(line, save_command(name[1], block[2]), []))
        elif block[1].strip() == "console":
            steps += read_transcript(block[2].split("\n"), line, has_comments=False)
    return steps


def save_command(name: str, content: str) -> str:
    path = shlex.quote(name)
    return f'mkdir -p "$(dirname {path})" && printf %s {shlex.quote(content)} > {path}'


def tidy(lines: list[str]) -> str:
    """Leaves out what no example should depend on: trailing space, and timings."""
    text = "\n".join(line.rstrip() for line in lines).rstrip("\n")
    return re.sub(r'"micros": ?\d+', '"micros": 0', text) + "\n" if text else ""


def script_of(step: Step) -> str:
    command = step.command
    if shown := re.fullmatch(r"cat ([\w./-]+)", command):
        content = "\n".join(step.output).rstrip("\n") + "\n"
        command = f"[ -e {shown[1]} ] || {{ {save_command(shown[1], content)}; }}; {command}"
    return f"(exit $_status)\n{command}\n_status=$?; printf '{SEPARATOR}'\n"


def matches(expected: str, actual: str) -> bool:
    pattern = "".join(
        r"(?:.*\n)*?" if line.strip() == "..." else ".*?".join(map(re.escape, line.split("..."))) + "\n"
        for line in expected.split("\n")[:-1]
    )
    return re.fullmatch(pattern, actual) is not None


def prepare(folder: pathlib.Path, path: pathlib.Path, program: pathlib.Path) -> None:
    if path.suffix == ".console":
        shutil.copytree(path.parent, folder, dirs_exist_ok=True)
    for name in ("corpus", "docs"):
        if not (folder / name).exists():
            (folder / name).symlink_to(ROOT / name)
    (folder / "build").mkdir(exist_ok=True)
    (folder / "build" / "xpisect").symlink_to(program)


def execute(steps: list[Step], path: pathlib.Path, program: pathlib.Path) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = pathlib.Path(scratch).resolve() / "work"
        folder.mkdir()
        prepare(folder, path, program)
        script = folder.parent / "script"
        script.write_text("_status=0\n" + "".join(map(script_of, steps)), encoding="utf-8")
        search_path = f"{folder / 'build'}{os.pathsep}{os.environ['PATH']}"
        run = subprocess.run(
            ["bash", script], cwd=folder, env={**os.environ, "PATH": search_path, "LC_ALL": "C.UTF-8"},
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            timeout=SECONDS_A_FILE, check=False,
        )
    return run.stdout.decode(errors="backslashreplace").split(SEPARATOR)


def check_file(path: pathlib.Path, program: pathlib.Path) -> tuple[int, int]:
    """Returns how many commands passed, and how many failed."""
    text = path.read_text(encoding="utf-8")
    steps = read_page(text) if path.suffix == ".md" else read_transcript(text.split("\n"), 1, True)
    outputs = execute(steps, path, program) if steps else []
    failed = 0
    for index, step in enumerate(steps):
        expected = tidy(step.output)
        actual = tidy(outputs[index].split("\n")) if index < len(outputs) else ""
        has_ended = index + 1 >= len(outputs)
        # A sanitizer's report must not hide behind "...".
        if has_ended or re.search(r"==ERROR: \w+Sanitizer|: runtime error: ", actual) or not matches(expected, actual):
            failed += 1
            print(f"{path}:{step.line}: $ {step.command}" + (" (the shell has ended)" if has_ended else ""))
            difference = difflib.unified_diff(expected.splitlines(True), actual.splitlines(True), "shown", "printed")
            sys.stdout.writelines(list(difference)[:60])
    return len(steps) - failed, failed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=pathlib.Path, help="the xpisect to run")
    parser.add_argument("files", nargs="+", type=pathlib.Path)
    options = parser.parse_args()
    counts = [check_file(path, options.program.resolve()) for path in options.files]
    passed, failed = (sum(column) for column in zip(*counts))
    print(f"{passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
