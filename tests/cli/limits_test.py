"""Input at and past each limit, under caps on memory, processor time and stack."""
import resource
import unittest

from command import IS_SANITIZED, MIB, CommandTest, line, outcome, run

# Sanitizers reserve terabytes of address space, and use far more stack.
CAPS = {} if IS_SANITIZED else {resource.RLIMIT_AS: 2048 * MIB, resource.RLIMIT_CPU: 60, resource.RLIMIT_STACK: MIB}
LONG = 10_000 if IS_SANITIZED else 100_000


class Limits(CommandTest):
    def ask(self, lines):
        return self.outcomes(lines, "--budget", "1e7", caps=CAPS)

    def test_the_length_of_a_query(self):
        self.assertEqual(self.ask(line("a".ljust(MIB)) + line("a".ljust(MIB + 1)) + line("a", context="/".ljust(MIB + 1))),
                         ["yes", "limit", "limit"])

    def test_the_length_of_a_line(self):
        for size in (16 * MIB + 1, 40 * MIB):
            long, after = self.batch(line("a", id=1).rstrip().ljust(size) + b"\n" + line("a", id=2), caps=CAPS)
            self.assertEqual((long["id"], outcome(long), after["id"], outcome(after)), (1, "limit", 2, "yes"))

    def test_the_number_of_queries(self):
        self.assertEqual(self.ask(line(*["a"] * 100_001)), ["limit"])
        self.assertIn(self.ask(line(*["a"] * LONG))[0], ("yes", "unknown"))

    def test_the_length_of_a_formula(self):
        result = run("formula", "-", input=b"child(x,y)".ljust(MIB + 1), caps=CAPS)
        self.assertEqual(result.returncode, 2)
        self.assertIn(b"1 MiB", result.stderr)

    def test_files_past_their_limits(self):
        doubling = "".join(f'<!ENTITY e{level + 1} "&e{level};&e{level};">' for level in range(30))
        for name, content in {
            "small.xml": "<a/>",
            "small.keys": "(., (a, {@k}))",
            "deep.xml": "<a>" * 100_001 + "</a>" * 100_001,
            "expanding.xml": f'<!DOCTYPE a [<!ENTITY e0 "{"x" * 1000}">{doubling}]><a>&e30;</a>',
            "deep.xsl": '<r xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">' + "<a>" * 1001 + "</a>" * 1001 + "</r>",
            "deep.xq": "(" * 50_000 + "1" + ")" * 50_000,
            "deep.cl": "not " * 50_000 + "true",
            "long.xq": "1".ljust(MIB + 1),
            "long.cl": "true".ljust(MIB + 1),
            "long.keys": " " * (16 * MIB + 1),
            "long.dtd": " " * (16 * MIB + 1),
            "path.keys": "(., (" + "/".join(["a"] * 251) + ", {@k}))",
        }.items():
            (self.folder / name).write_text(content)
        for command in [
            "keys check small.keys deep.xml", "keys check small.keys expanding.xml", "lint deep.xsl",
            "xquery optimize deep.xq", "xquery optimize long.xq", "cl sat deep.cl", "cl sat long.cl",
            "keys check long.keys small.xml", "keys check path.keys small.xml", "a --schema long.dtd",
            "fuzzy " + "/".join(["a"] * 65) + " small.xml",
        ]:
            with self.subTest(command):
                result = run(*command.split(), "--format", "json", caps=CAPS, cwd=self.folder)
                self.assertEqual(result.returncode, 2)
                self.assertIn(b'"code": "limit"', result.stdout)

    def test_nesting(self):
        for opening, closing in [("(", ")"), ("a[", "]"), ("a[not(", ")]"), ("a/(b|", ")"), ("if (a) then b else ", "")]:
            levels = opening.count("(") + opening.count("[")
            within, past, far = (opening * count + "a" + closing * count for count in (490 // levels, 501, 50_000))
            with self.subTest(opening):
                first, *rest = self.ask(line(within) + line(past) + line(far))
                self.assertIn(first, ("yes", "unknown"))
                self.assertEqual(rest, ["limit", "limit"])

    def test_long_flat_input_is_never_wrong_and_needs_no_stack(self):
        names = [f"a{number}" for number in range(LONG)]
        steps = "/".join(["a"] * LONG)
        for label, request, right in [
            ("steps", line(steps), "yes"),
            ("steps that clash", line(steps, steps + "/self::b"), "no"),
            ("steps in a subset", line(steps, ".//a", op="subset"), "yes"),
            ("descendant steps", line("//a" * LONG, "//b//a"), "yes"),
            ("up and down", line("a/../" * (LONG // 2) + "b"), "yes"),
            ("branches", line("|".join(names), names[-1]), "yes"),
            ("branches that clash", line("|".join(names), "b"), "no"),
            ("branches in a subset", line("|".join(names), "*", op="subset"), "yes"),
            ("branches of a pattern", line("|".join(names), "b/" + names[-1], pattern=True), "yes"),
            ("predicates", line("a" + "".join(f"[{name}]" for name in names)), "yes"),
            ("conjuncts", line("a[" + " and ".join(["b"] * LONG) + " and not(b)]"), "no"),
            ("a sum", line("a[" + "+".join(["1"] * LONG) + " > 0]"), "yes"),
        ]:
            with self.subTest(label):
                self.assertIn(self.ask(request)[0], (right, "unknown"))

    @unittest.skipIf(IS_SANITIZED, "it needs a cap on address space")
    def test_lack_of_memory_is_an_error_and_the_run_goes_on(self):
        hungry = line(*["|".join(f"a{number}/b" for number in range(100_000))] * 12)
        replies = self.batch(hungry + line("a"), caps={resource.RLIMIT_AS: 160 * MIB})
        self.assertEqual([outcome(reply) for reply in replies], ["limit", "yes"])
        self.assertEqual(replies[0]["error"]["message"], "out of memory")


if __name__ == "__main__":
    unittest.main()
