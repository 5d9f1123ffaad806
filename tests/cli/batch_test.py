"""The protocol of `xpisect batch`."""
import json
import select
import subprocess
import unittest
from xml.etree import ElementTree

from command import IS_SANITIZED, MIB, PROGRAM, CommandTest, line, outcome, run


class Batch(CommandTest):
    def test_a_reply_comes_while_the_input_is_still_open(self):
        with subprocess.Popen([PROGRAM, "batch"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as child:
            second = line("a", "b")
            # The first reply must not wait for the rest of a line that has begun.
            for sent, expected in [(line("a") + second[:9], "yes"), (second[9:], "no"), (b"?\n", "request")]:
                child.stdin.write(sent)
                self.assertTrue(select.select([child.stdout], [], [], 60)[0])
                self.assertEqual(outcome(json.loads(child.stdout.readline())), expected)
        self.assertEqual(child.returncode, 2)

    def test_an_id_is_echoed_exactly(self):
        ids = [b"0", b"-7", b"1.50", b"1e3", b"123456789012345678901234567890", b"null", b"true", b'"\\u00e9\\""',
               '"é"'.encode(), b'{"a": [1, {"id": 2}]}', b"[]"]
        lines = b"".join(b'{"op":"intersect","id":%s,"queries":["a"]}\n' % id_ for id_ in ids)
        replies = run("batch", input=lines).stdout.splitlines()
        self.assertEqual([reply.split(b', "answer": "yes"')[0] for reply in replies], [b'{"id": ' + id_ for id_ in ids])

    def test_a_bad_line_gets_an_error_and_the_run_goes_on(self):
        bad = [b"nonsense", b"[]", b"{}", b'{"op": "intersect"', b'{"op": "intersect", "queries": ["a"]} x',
               b'{"op": "intersect", "queries": ["a",]}', b'{"op": "intersect", "queries": ["\xff"]}', b"\0",
               b'{"id": 01, "op": "intersect", "queries": ["a"]}', b'{"op": "intersect", "queries": "a"}',
               b'{"id": ' + b"[" * 100_000]
        lines = [text + b"\n" for text in bad] + [
            line(), line("a", op="subset"), line("a", "b", "c", op="equiv"), line("a", op="union"), line("a", None),
            line("a\0b"), line("a", context=1), line("a", pattern="yes"), line("a", engine="guess"),
            line("a", timeout=-1), line("a", ns={"p": 1}), line("a", ns={"p:q": "u"}), line("a", root="a"),
            line("a", schema="-"), line("a", keys="k"),
        ]
        self.assertEqual(self.outcomes(b"".join(text + line("a") for text in lines)), ["request", "yes"] * len(lines))

    def test_an_error_keeps_its_id_and_place(self):
        late_id = b'{"queries": [7], "op": "intersect", "id": "late"}\n'
        syntax, typed, context, late = self.batch(line("a", "//b[)", id=4) + line("1 + 1") + line("a", context="a)") + late_id)
        del syntax["error"]["message"], context["error"]["message"]
        self.assertEqual(syntax, {"id": 4, "error": {"code": "syntax", "query": 1, "offset": 4}})
        self.assertEqual(context, {"error": {"code": "syntax", "context": True, "offset": 1}})
        self.assertEqual((outcome(typed), outcome(late), late["id"]), ("type", "request", "late"))

    def test_a_member_overrides_an_option_for_one_line(self):
        dtd = self.folder / "a.dtd"
        dtd.write_text("<!ELEMENT a (b)> <!ELEMENT b EMPTY>")
        for flags, queries, members, usual, changed in [
            ([], ["b", "a/b"], {"pattern": True}, "no", "yes"),
            (["--pattern"], ["b", "a/b"], {"pattern": False}, "yes", "no"),
            ([], ["/text()"], {"trees": "any"}, "no", "yes"),
            (["--context", "//@a"], ["*"], {"context": "/"}, "no", "yes"),
            (["--ns", "p=u", "--ns", "q=u"], ["p:a", "q:a"], {"ns": {"p": "v"}}, "yes", "no"),
            ([], ["p:a", "a"], {"ns": {"p": "u", "": "u"}}, "no", "yes"),
            ([], ["a[1 < 2 < 3]"], {"xpath": "1.0"}, "syntax", "yes"),
            ([], ["//b/a"], {"schema": str(dtd)}, "yes", "no"),
            (["--schema", dtd], ["/b"], {"root": "a"}, "yes", "no"),
            ([], ["a"], {"schema": str(dtd) + "x"}, "yes", "file"),
        ]:
            lines = line(*queries) + line(*queries, **members) + line(*queries)
            self.assertEqual(self.outcomes(lines, *flags), [usual, changed, usual], members)

    def test_marks_line_ends_and_blank_lines_change_nothing(self):
        plain = line("a") + line("a", "b")
        for variant in [b"\xef\xbb\xbf" + plain, plain.replace(b"\n", b"\r\n"), plain.rstrip(), b"\n" + plain.replace(b"\n", b"\n \r\n")]:
            self.assertEqual(self.outcomes(variant), ["yes", "no"], variant)
        self.assertEqual(self.outcomes(b""), [])
        for encoding in ("utf-16", "utf-16-le", "utf-16-be"):
            (reply,) = self.batch(plain.decode().encode(encoding))
            self.assertIn("UTF-16", reply["error"]["message"])

    def test_text_from_a_query_stays_text(self):
        value = '"\\<&\n\té\u2028\U0001f600'
        (reply,) = self.batch(line(f"/a[@x = '{value}']"))
        self.assertEqual(ElementTree.fromstring(reply["witness"]["xml"]).attrib, {"x": value})

    def test_format_json_prints_the_same_reply(self):
        for op, queries in [("intersect", ["//a/b", "//c/b"]), ("subset", ["a", "a[b]"]), ("equiv", ["a[my:f()]", "a"])]:
            (reply,) = self.batch(line(*queries, op=op))
            alone = json.loads(run(op, "--format", "json", *queries).stdout)
            self.assertEqual({**alone, "micros": 0}, {**reply, "micros": 0})

    @unittest.skipIf(IS_SANITIZED, "sanitizers hold freed memory back")
    def test_memory_stays_flat(self):
        def peak_after(child, numbers):
            for start in numbers[::50]:
                child.stdin.write(b"".join(
                    line(f"//p{n}:a/b", f"//c{n}/b" if n % 2 else "//b", context=f"//d{n}", ns={f"p{n}": f"urn:{n}"})
                    for n in range(start, start + 50)))
                child.stdin.flush()
                self.assertEqual([outcome(json.loads(child.stdout.readline())) for _ in range(50)], ["yes", "no"] * 25)
            with open(f"/proc/{child.pid}/status") as status:
                return next(int(row.split()[1]) for row in status if row.startswith("VmHWM")) * 1024

        with subprocess.Popen([PROGRAM, "batch"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
            early = peak_after(child, range(1000))
            self.assertLess(peak_after(child, range(1000, 21000)) - early, MIB // 2)


if __name__ == "__main__":
    unittest.main()
