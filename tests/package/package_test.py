"""Installs the build into a scratch prefix, and uses it as a newcomer would."""
import os
import pathlib
import re
import subprocess
import tempfile
import unittest

HERE = pathlib.Path(__file__).resolve().parent
BUILD = pathlib.Path(os.environ["XPISECT"]).resolve().parent


@unittest.skipIf(os.environ.get("XPISECT_SANITIZE"), "a sanitized library links only into sanitized programs")
class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = pathlib.Path(scratch.name)
        cls.prefix = cls.folder / "prefix"
        subprocess.run(["cmake", "--install", BUILD, "--prefix", cls.prefix], check=True, stdout=subprocess.DEVNULL)
        cls.lib = next(cls.prefix.rglob("libxpisect.so")).parent

    def shell(self, script):
        environment = {**os.environ, "PKG_CONFIG_PATH": str(self.lib / "pkgconfig"), "LIB": str(self.lib), "HERE": str(HERE)}
        run = subprocess.run(["bash", "-ec", script], cwd=self.folder, env=environment, capture_output=True, text=True)
        self.assertEqual((run.returncode, run.stderr), (0, ""), run.stdout)
        return run.stdout

    def test_the_example_builds_with_pkg_config(self):
        output = self.shell("""
            example=prefix/share/doc/xpisect/examples/overlap.c
            cc -std=c99 -Wall -Wextra -Wpedantic -Werror $example $(pkg-config --cflags --libs xpisect) -o shared
            LD_LIBRARY_PATH=$LIB ./shared /a/b //b
            cc $example $(pkg-config --cflags --static --libs xpisect | sed s/-lxpisect/-l:libxpisect.a/) -o static
            ./static /a/b //b""")
        self.assertEqual(output, "both select /a/b in <a><b/></a>\n" * 2)

    def test_cmake_finds_both_libraries_for_cxx(self):
        output = self.shell("""
            cmake -S "$HERE/consumer" -B consumer -DCMAKE_PREFIX_PATH="$PWD/prefix" >/dev/null
            cmake --build consumer >/dev/null
            consumer/with_xpisect
            consumer/with_static""")
        self.assertEqual(output, "<a><b/></a>\n" * 2)

    def test_one_header_declares_exactly_what_is_exported(self):
        self.assertEqual(os.listdir(self.prefix / "include"), ["xpisect.h"])
        header = self.shell("cc -E prefix/include/xpisect.h")
        exported = self.shell('nm --dynamic --defined-only --format=just-symbols "$LIB/libxpisect.so"').split()
        self.assertEqual(set(exported), set(re.findall(r"\b(xpisect_\w+) *\((?!\*)", header)))

    def test_the_static_library_keeps_to_its_prefixes(self):
        names = self.shell('nm --extern-only --defined-only --format=just-symbols "$LIB/libxpisect.a"').split()
        self.assertIn("xpisect_new", names)
        self.assertEqual([name for name in names if not name.startswith(("xpi_", "xpisect_"))], [])

    def test_z3_is_loaded_only_when_it_is_needed(self):
        trace = "LD_DEBUG=files prefix/bin/xpisect //a/b /c//b {} 2>&1"
        self.assertNotIn("libz3", self.shell(trace.format("")))
        self.assertIn("libz3", self.shell(trace.format("--engine z3")))

    def test_the_man_page_renders_every_command(self):
        page = self.shell("groff -man -ww -Tascii -P-cbou prefix/share/man/man1/xpisect.1")
        listing = self.shell("prefix/bin/xpisect --help").split("Commands:\n")[1].split("\n\n")[0]
        commands = re.findall(r"^  (\w+(?: \w+)?)  ", listing, re.MULTILINE)
        self.assertIn("batch", commands)
        for command in commands:
            self.assertIn(f"xpisect {command} [OPTION]", page)

    def test_completion(self):
        (self.folder / "book.dtd").touch()
        for words, expected in [
            ("sub", "subset"),
            ("keys imp", "implies"),
            ("subset --con", "--context"),
            ("--trees ''", "documents any"),
            ("equiv --format = d", "dot"),
            ("batch --schema boo", "book.dtd"),
            ("formula boo", "book.dtd"),
            ("subset --timeout boo", ""),
            ("subset a boo", ""),
        ]:
            output = self.shell(f"""
                set +e; . prefix/share/bash-completion/completions/xpisect
                COMP_WORDS=(xpisect {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
                _xpisect; echo "${{COMPREPLY[*]}}" """)
            self.assertEqual(output.strip(), expected, words)


if __name__ == "__main__":
    unittest.main()
