#!/usr/bin/env python3
"""Runs the benchmarks, and prints each with its method as Markdown."""
import argparse
import importlib
import os
import pathlib
import platform
import re
import sys
import tempfile

sys.dont_write_bytecode = True
from harness import ROOT, Bench, Skip


def describe_machine() -> str:
    info = pathlib.Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {platform.system()}"


def main() -> None:
    known = sorted(path.stem.removesuffix("_bench") for path in pathlib.Path(__file__).parent.glob("*_bench.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"default: all of {', '.join(known)}")
    parser.add_argument("--program", type=pathlib.Path, default=ROOT / "build" / "xpisect")
    parser.add_argument("--figures", type=pathlib.Path, help="the folder for plots (default: the program's)")
    parser.add_argument("--quick", action="store_true", help="small sizes, only to see that they work")
    options = parser.parse_args()
    if unknown := set(options.names) - set(known):
        parser.error(f"no benchmark {', '.join(sorted(unknown))}")
    if not options.program.exists():
        parser.error(f"there is no {options.program}; run ./setup.sh, or give --program")
    program = options.program.resolve()

    print(f"Machine: {describe_machine()}.\n")
    for name in options.names or known:
        module = importlib.import_module(f"{name}_bench")
        print(f"## {name}\n\n{(module.__doc__ or '').strip()}\n", flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            try:
                module.run(Bench(program, pathlib.Path(scratch), options.quick, options.figures or program.parent))
            except Skip as reason:
                print(f"Skipped: it {reason}.\n")


if __name__ == "__main__":
    main()
