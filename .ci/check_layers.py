#!/usr/bin/env python3
"""Checks that includes point one way, and that only the encodings see a solver."""
import pathlib
import re
import sys

ROOT = pathlib.Path(__file__).resolve().parent.parent
# A file may include from its own layer and from those before it.
LAYERS = ["xpath/base/", "xpath/", "encodings/", "analyzer/decide/", "analyzer/"]
COMMAND = "analyzer/cli/"


def layer_of(path: str) -> int:
    return next((index for index, layer in enumerate(LAYERS) if path.startswith(layer)), len(LAYERS))


def fault_of(path: str, header: str, is_quoted: bool) -> str | None:
    if re.match(r"z3|picosat", header) and not is_quoted:
        return None if path.startswith("encodings/") else "only encodings/ may see a solver"
    if not is_quoted:
        return None
    if ".." in header:
        return "name a header from the top of the tree"
    if "/" not in header:
        header = f"{path.rpartition('/')[0]}/{header}"
    if path.startswith(COMMAND):
        is_public = header.startswith((COMMAND, "analyzer/include/"))
        return None if is_public else "the command is a client of the public header alone"
    if header.startswith(COMMAND) or layer_of(header) > layer_of(path):
        return "it is in a later layer"
    return None


def main() -> int:
    files = sorted(file for top in ("xpath", "encodings", "analyzer") for file in (ROOT / top).rglob("*.[ch]"))
    faults = 0
    for file in files:
        path = file.relative_to(ROOT).as_posix()
        for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
            include = re.match(r'\s*#\s*include\s*(["<])([^">]+)', line)
            if include and (fault := fault_of(path, include[2], include[1] == '"')):
                faults += 1
                print(f"{path}:{number}: must not include {include[2]}: {fault}")
    print(f"includes: {faults} faults in {len(files)} files")
    return 1 if faults or not files else 0


if __name__ == "__main__":
    sys.exit(main())
