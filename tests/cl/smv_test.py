"""Reads the SMV models by the rules of that language, and checks their specification by exploring them."""
import functools
import itertools
import os
import pathlib
import re
import subprocess
import tempfile
import unittest

TOKEN = re.compile(r"->|!=|\.\.|\w+|\S")
LEVELS = ["->", "|", "&"]
CONFIGURATIONS = ["<r/>", "<r xmlns:p='urn:p'><a>1<b>x -- &quot;;\né</b></a><p:a b='1'>2</p:a></r>"]
FORMULAS = [
    "true",
    "<; a = x> <a = x; b = y> x != y",
    "[; a = x] <a = x; b = y> x != y",
    "[*; b = x] <; a = y> x = y",
    "<*; b = x> [*; b = y] x = y or y = 1",
    "[a = 3; c = x] false",
    "not <a = 2, *; b = x> x = 'absent' -> 1 = 2",
]


class Model:
    """An expression is a function of a state and the next one, which are dictionaries."""

    def __init__(self, text):
        self.tokens = TOKEN.findall(re.sub(r"--.*", "", text))[::-1]
        self.types = {}
        self.expect("MODULE", "main", "VAR")
        while self.tokens[-1] != "INVAR":
            name = self.tokens.pop()
            self.expect(":")
            if self.tokens[-1] == "{":
                self.types[name] = self.members()
            else:
                self.expect("0", "..")
                self.types[name] = [str(number) for number in range(int(self.tokens.pop()) + 1)]
            self.expect(";")
        self.invariant, self.initial, self.transition, self.specification = map(self.section, ["INVAR", "INIT", "TRANS", "CTLSPEC"])
        assert not self.tokens
        states = (dict(zip(self.types, values)) for values in itertools.product(*self.types.values()))
        self.states = [state for state in states if self.invariant(state, None)]

    def accept(self, token):
        return self.tokens[-1:] == [token] and self.tokens.pop()

    def expect(self, *tokens):
        for token in tokens:
            assert self.accept(token), (token, self.tokens[-5:])

    def section(self, keyword):
        self.expect(keyword)
        return self.expression()

    def members(self):
        self.expect("{")
        members = [self.tokens.pop()]
        while self.accept(","):
            members.append(self.tokens.pop())
        self.expect("}")
        return members

    def expression(self, level=0):
        if level == len(LEVELS):
            return self.unary()
        first = self.expression(level + 1)
        if not self.accept(LEVELS[level]):
            return first
        rest = self.expression(level)
        return [lambda *at: not first(*at) or rest(*at), lambda *at: first(*at) or rest(*at), lambda *at: first(*at) and rest(*at)][level]

    def enclosed(self, before, after):
        self.expect(before)
        inner = self.expression()
        self.expect(*after)
        return inner

    def term(self):
        name = self.tokens.pop()
        if name == "next":
            _, name, _ = self.tokens.pop(), self.tokens.pop(), self.tokens.pop()
            return lambda _, later: later[name]
        assert name in self.types or any(name in members for members in self.types.values()), name
        return lambda now, _: now.get(name, name)

    def unary(self):
        if self.tokens[-1] == "(":
            return self.enclosed("(", ")")
        if word := self.accept("TRUE") or self.accept("FALSE"):
            return lambda *_: word == "TRUE"
        if self.accept("!"):
            inner = self.enclosed("(", ")")
            return lambda *at: not inner(*at)
        if word := self.accept("EX") or self.accept("AX"):
            inner = self.enclosed("(", ")")
            return lambda now, _: (any if word == "EX" else all)(inner(later, None) for later in self.successors(now))
        if self.accept("E"):
            along, goal = self.enclosed("[", ""), self.enclosed("U", "]")
            return lambda now, _: self.reaches(now, along, goal)
        if self.accept("case"):
            arms = []
            while not self.accept("esac"):
                arms.append((self.expression(), self.enclosed(":", ";")))
            return lambda *at: next(result(*at) for condition, result in arms if condition(*at))
        left = self.term()
        if self.accept("in"):
            members = self.members()
            return lambda *at: left(*at) in members
        is_equal, right = {"=": True, "!=": False}[self.tokens.pop()], self.term()
        return lambda *at: (left(*at) == right(*at)) == is_equal

    def successors(self, now):
        found = [later for later in self.states if self.transition(now, later)]
        assert found, f"no successor of {now}"
        return found

    def reaches(self, start, along, goal):
        met = [start]
        for state in met:
            if goal(state, None):
                return True
            if along(state, None):
                met += [later for later in self.successors(state) if later not in met]
        return False

    def holds(self):
        [start] = [state for state in self.states if self.initial(state, None)]
        return self.specification(start, None)


class SmvTest(unittest.TestCase):
    def test_the_specification_holds_just_when_the_formula_does(self):
        verdicts = set()
        with tempfile.TemporaryDirectory() as folder:
            path = pathlib.Path(folder, "configuration.xml")
            for configuration, formula in itertools.product(CONFIGURATIONS, FORMULAS):
                path.write_text(configuration, encoding="utf-8")
                run = functools.partial(subprocess.run, input=formula, capture_output=True, encoding="utf-8", check=False)
                model = Model(run([os.environ["XPISECT"], "cl", "translate", "-", path]).stdout)
                status = run([os.environ["XPISECT"], "cl", "check", "-", path]).returncode
                self.assertEqual(0 if model.holds() else 1, status, (formula, configuration))
                verdicts.add(status)
        self.assertEqual(verdicts, {0, 1})


if __name__ == "__main__":
    unittest.main()
