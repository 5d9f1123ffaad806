"""The command as a process: pipes, terminals, full disks and signals."""
import os
import pty
import resource
import signal
import subprocess
import unittest
from xml.etree import ElementTree

from command import PROGRAM, CommandTest, line, run


class Process(CommandTest):
    def test_a_closed_pipe_ends_it_quietly(self):
        for keeps_signal, status in [(True, -signal.SIGPIPE), (False, 2)]:
            reader, writer = os.pipe()
            os.close(reader)
            with subprocess.Popen([PROGRAM, "batch"], stdin=subprocess.PIPE, stdout=writer, stderr=subprocess.PIPE,
                                  restore_signals=keeps_signal, bufsize=0) as child:
                os.close(writer)
                child.stdin.write(line("a"))  # and it stays open
                self.assertEqual((child.wait(60), child.stderr.read()), (status, b""))

    def test_a_full_disk_is_an_error(self):
        for words in (["a"], ["a", "b", "--format", "json"], ["--help"], ["batch"]):
            with open("/dev/full", "wb") as full:
                result = run(*words, stdout=full, input=line("a") * 2000)
            self.assertEqual(result.returncode, 2, words)
            self.assertEqual(result.stderr, b"xpisect: error: cannot write the output: No space left on device\n")

    def test_a_witness_that_does_not_fit_leaves_the_old_file(self):
        path = self.folder / "witness.xml"
        path.write_text("old")
        result = run("/a/b/c", "--witness", path, caps={resource.RLIMIT_FSIZE: 8})
        self.assertEqual(result.returncode, 2)
        self.assertIn(f"cannot write {path}: File too large".encode(), result.stderr)
        self.assertEqual((os.listdir(self.folder), path.read_text()), (["witness.xml"], "old"))

    def test_a_witness_goes_through_a_link_and_keeps_the_mode(self):
        path, link = self.folder / "witness.xml", self.folder / "link.xml"
        path.write_text("old")
        path.chmod(0o640)
        link.symlink_to(path)
        self.assertEqual(run("/a/b", "--witness", link).returncode, 0)
        self.assertEqual((link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777), (True, "<a><b/></a>", 0o640))

    def test_a_witness_goes_into_a_named_pipe(self):
        path = self.folder / "pipe"
        os.mkfifo(path)
        with open(os.open(path, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
            self.assertEqual(run("/a", "--witness", path).returncode, 0)
            self.assertEqual(reader.read(), b"<a/>")

    def test_ctrl_c_ends_it_even_while_z3_is_busy(self):
        hard = line("//a//b//c//a//b//z", "//c//b//a//c//b//z", "//b//a//c//b//a//z", "/*" * 8 + "/z")
        requests = self.folder / "requests.jsonl"
        requests.write_bytes(hard * 20_000)
        with subprocess.Popen([PROGRAM, "batch", "--engine", "z3", requests], stdout=subprocess.PIPE, bufsize=0,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as child:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            try:
                rest = child.communicate(timeout=60)[0]
            finally:
                child.kill()
        self.assertEqual(child.returncode, -signal.SIGINT)
        self.assertIn(rest[-2:], (b"", b"}\n"))

    def test_colour_is_for_terminals_that_want_it(self):
        def is_coloured(*flags, **environment):
            leader, follower = pty.openpty()
            run("a", "b", *flags, stdout=follower, env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment})
            output = os.read(leader, 4096)
            os.close(leader)
            os.close(follower)
            return b"\x1b[" in output

        self.assertTrue(is_coloured())
        self.assertTrue(is_coloured("--color=always", NO_COLOR="1"))
        self.assertFalse(is_coloured(NO_COLOR="1"))
        self.assertFalse(is_coloured(TERM="dumb"))
        self.assertFalse(is_coloured("--color", "never"))
        self.assertNotIn(b"\x1b", run("a", "b").stdout)

    def test_control_characters_never_reach_the_terminal(self):
        for words in ([b"a\x1b[2J\xff"], [b"--\x1b"], ["formula", b"\x1b\xff"], ["keys", b"\x1b"], ["a[. = '\u009b\u202e']"]):
            result = run(*words)
            self.assertNotRegex((result.stdout + result.stderr).decode(), "[\x1b\u009b\u202e]")

    def test_a_saved_witness_is_exact(self):
        path = self.folder / "witness.xml"
        self.assertEqual(run("/a[@x = ' <\"\n']/b[. = ' & ']", "--witness", path).returncode, 0)
        root = ElementTree.parse(path).getroot()
        self.assertEqual((root.get("x"), root.text, root[0].text), (' <"\n', None, " & "))


if __name__ == "__main__":
    unittest.main()
