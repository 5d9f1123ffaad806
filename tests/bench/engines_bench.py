"""Each engine alone on the families of corpus/questions, 100 questions each, beside the pipeline.

A figure is the mean processor time of one question in a batch, with parsing, witness and core. The
batch is repeated until it lasts half a second, and a batch of one question is subtracted, so that
starting Z3 does not count. An engine is timed on the questions that it decides; where those are
not all, their share follows in brackets. A multiple compares it with the pipeline on the same
questions.
"""
import dataclasses

import plot
from harness import Bench, Json, read_cases, table

FAMILIES = ["downward", "forward", "alternating", "filters", "union", "kinds", "negation", "values", "position", "subset"]
ENGINES = ["rewrite", "paths", "z3", "sat", "automata"]


@dataclasses.dataclass
class Cell:
    micros: float
    multiple: float
    share: float

    def __str__(self) -> str:
        multiple = f"{self.multiple:,.0f}" if self.multiple >= 10 else f"{self.multiple:.1f}"
        return f"{multiple}×" + (f" ({self.share:.0%})" if self.share < 1 else "")


def mean_micros(bench: Bench, cases: list[Json], engine: str) -> float:
    start_up = bench.batch(cases[:1], "--engine", engine, repeats=2).seconds
    while True:
        seconds = bench.batch(cases[:1] + cases, "--engine", engine).seconds - start_up
        if bench.quick or seconds > 0.5:
            return max(seconds, 1e-6) / len(cases) * 1e6
        cases = cases * min(50, 1 + int(0.7 / max(seconds, 1e-3)))


def decided(bench: Bench, cases: list[Json], engine: str) -> list[Json]:
    answers = [reply["answer"] for reply in bench.batch(cases, "--engine", engine).replies()]
    if any(answer not in ("unknown", case["expect"]) for case, answer in zip(cases, answers, strict=True)):
        raise AssertionError(f"{engine} gave a wrong answer")
    return [case for case, answer in zip(cases, answers) if answer != "unknown"]


def measure_family(bench: Bench, family: str) -> dict[str, Cell]:
    cases = read_cases(family)[: 2 if bench.quick else None]
    whole = mean_micros(bench, cases, "auto")
    cells = {"auto": Cell(whole, 1, len(decided(bench, cases, "auto")) / len(cases))}
    for engine in ENGINES:
        if own := decided(bench, cases, engine):
            micros = mean_micros(bench, own, engine)
            base = whole if len(own) == len(cases) else mean_micros(bench, own, "auto")
            cells[engine] = Cell(micros, micros / base, len(own) / len(cases))
    return cells


def run(bench: Bench) -> None:
    results = {family: measure_family(bench, family) for family in FAMILIES[:: 5 if bench.quick else 1]}
    table(
        ["Family", "Pipeline", *ENGINES],
        ([family, f"{cells['auto'].micros:,.1f} µs", *(cells.get(engine, "–") for engine in ENGINES)] for family, cells in results.items()),
    )
    dots = {
        family: {name: plot.Dot(cell.micros, cell.share == 1) for name, cell in cells.items()}
        for family, cells in results.items()
    }
    path = bench.figures / "engines.svg"
    caption = "Mean time of a question in microseconds. Hollow: on the part of the family that the engine decides."
    path.write_text(plot.dot_plot(dots, ["auto", *ENGINES], caption), encoding="utf-8")
    print(f"The plot is in {path}.\n")
