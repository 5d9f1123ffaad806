#!/usr/bin/env python3
"""Puts files of batch requests to xpisect, and compares each answer with the line's "expect".

Every core is asked again, and must get the same answer. With --engine, unknown is allowed.
"""
import argparse
import json
import pathlib
import subprocess
import sys
from typing import Any

Json = dict[str, Any]


def ask(command: list[str], requests: list[Json]) -> list[Json]:
    lines = "".join(json.dumps(request) + "\n" for request in requests)
    run = subprocess.run(command, input=lines.encode(), stdout=subprocess.PIPE, check=False)
    replies = [json.loads(line) for line in run.stdout.splitlines()]
    if len(replies) != len(requests) or run.returncode not in (0, 2):
        sys.exit(f"{len(replies)} replies to {len(requests)} requests, and the status {run.returncode}")
    return replies


def fault_of(request: Json, reply: Json, allows_unknown: bool) -> str | None:
    outcome = reply.get("answer") or reply["error"]["code"]
    if outcome != request["expect"]:
        return None if allows_unknown and outcome == "unknown" else f"expected {request['expect']}"
    if outcome in ("yes", "no"):
        evidence = "witness" if (outcome == "yes") == (request["op"] == "intersect") else "core"
        return None if evidence in reply else f"no {evidence}"
    return None


def core_request(request: Json, reply: Json) -> Json:
    return {**request, "queries": [query for query in reply["core"]["queries"] if query is not None]}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("files", nargs="+", type=pathlib.Path)
    parser.add_argument("--engine", default="auto")
    parser.add_argument("--first", type=int, metavar="N", help="only the first N lines of each file")
    options = parser.parse_args()
    requests = [
        {**json.loads(line), "id": f"{path.name}:{number}"}
        for path in options.files
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines()[: options.first], 1)
    ]
    replies = ask([options.program, "batch", "--engine", options.engine], requests)
    is_alone = options.engine != "auto"
    checks = [(request, reply, is_alone) for request, reply in zip(requests, replies)]
    cores = [core_request(request, reply) for request, reply in zip(requests, replies) if "core" in reply]
    checks += [(request, reply, False) for request, reply in zip(cores, ask([options.program, "batch"], cores))]

    failed = 0
    for request, reply, allows_unknown in checks:
        if fault := fault_of(request, reply, allows_unknown):
            failed += 1
            print(f"{request['id']}: {fault}\n  {json.dumps(request)}\n  {json.dumps(reply)}")
    undecided = sum(reply.get("answer") == "unknown" for reply in replies) if is_alone else 0
    print(f"{len(checks) - failed - undecided} passed, {failed} failed, {undecided} skipped")
    return 1 if failed or undecided == len(requests) else 0


if __name__ == "__main__":
    sys.exit(main())
