"""Large documents for the benchmarks that read XML."""
import pathlib
import random

from harness import Bench


def write_library(bench: Bench) -> pathlib.Path:
    """50 MB of books of uneven size, with about 35 bytes to a node. It is the same on every run."""
    path = bench.scratch / "library.xml"
    draw = random.Random(8)
    words = [f"{first}{second}" for first in ("ar", "be", "co", "du", "en", "fi") for second in ("lan", "mite", "nor", "pus", "quet")]

    def text(count: int) -> str:
        return " ".join(draw.choices(words, k=count))

    with path.open("w", encoding="utf-8") as file:
        size = file.write("<library>\n")
        isbn = 0
        while size < (500_000 if bench.quick else 50_000_000):
            isbn += 1
            lines = [f'<book isbn="{isbn}">', f"  <title>{text(3)}</title>",
                     f"  <info><author><name>{text(2)}</name></author><year>{draw.randint(1950, 2020)}</year></info>"]
            for chapter in range(draw.randint(1, 6)):
                lines.append(f'  <chapter number="{chapter}"><title>{text(2)}</title>')
                lines += [f'    <section number="{section}"><para>{text(draw.randint(2, 20))}</para></section>'
                          for section in range(draw.randint(0, 4))]
                lines.append("  </chapter>")
            size += file.write("\n".join(lines) + "\n</book>\n")
        file.write("</library>\n")
    return path
