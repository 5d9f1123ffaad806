"""`xquery optimize` and `xquery independent` on generated main modules.

Each function is a FLWOR expression with five paths and two conditions. One in ten has a dead branch.
The update is independent of the query, so every pair of paths is compared.
Each figure is the least processor time of three runs of the whole process.
"""
import json

from harness import Bench, table

FUNCTION = """declare function local:f{n}($site) {{
  for $item in $site/region{n}//item[@price > {n}]
  let $seller := $item/seller
  where $seller/@country = "c{n}"
  return if ($seller{test}) then <hit>{{ $item/(name | title)/text() }}</hit> else count($item/bid)
}};
"""


def module(size: int) -> str:
    functions = (FUNCTION.format(n=n, test="/rating" if n % 10 else "/self::buyer") for n in range(size))
    calls = ", ".join(f"local:f{n}(doc('site.xml')/site)" for n in range(size))
    return "".join(functions) + calls + "\n"


def run(bench: Bench) -> None:
    query, update = bench.scratch / "query.xq", bench.scratch / "update.xq"
    update.write_text("for $p in doc('site.xml')/site/people/person return insert node <seen/> into $p\n")
    rows = []
    for size in (10,) if bench.quick else (10, 100, 1000):
        text = module(size)
        query.write_text(text)
        optimize = bench.xpisect("xquery", "optimize", "--format", "json", query, repeats=3)
        independent = bench.xpisect("xquery", "independent", query, update, repeats=3)
        rewrites = len(json.loads(optimize.output)["rewrites"])
        verdict = independent.output.decode().split(":")[0].strip()
        rows.append([text.count("\n"), rewrites, f"{optimize.seconds * 1e3:.0f} ms", f"{independent.seconds * 1e3:.0f} ms", verdict])
    table(["Lines", "Rewrites", "optimize", "independent", "Its answer"], rows)
