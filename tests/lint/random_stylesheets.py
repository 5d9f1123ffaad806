"""Random XSLT 1.0 stylesheets, each in two forms with the same lines: one to lint, and one that
also prints a mark wherever something fires, selects a node or takes a branch."""
import dataclasses
import random

NAMES = ["a", "b", "c"]
MODES = ["", "m1", "m2", "m3"]
HEAD = ('<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"'
        ' xmlns:exsl="http://exslt.org/common">')
TESTS = ["@k", "@v", "not(@k)", "@k='1'", "@k='2'", "@k!='1'", "@v&gt;1", "@v&gt;2", "@v&lt;2", "a", "b", "not(a)",
         "not(*)", "*", "text()", "parent::a", "parent::b", "not(parent::*)", "ancestor::a", "not(ancestor::a)",
         "self::a", "self::b", "not(self::a)", "self::*", "preceding-sibling::a", "not(following-sibling::*)",
         "a/@k", "a[@k='1']", "../@k", "count(*)&gt;1", "name()='a'", ".='x'", "@k=../@k"]
DOWN = ["*", "a", "b", "c", "node()", "@*", "@k", "text()", "a/b", "*/@v", ".//c", "a[@k]", "*[1]", "b[not(@k)]",
        "*[self::a]", "comment()"]
AROUND = [".", "..", "/", "/*", "//a", "//b/c", "parent::a", "ancestor::b", "following-sibling::*[1]", "self::a",
          "../@k", "current()/..", "//*[@k=current()/@k]", "key('byk','1')", "document('')/*"]


@dataclasses.dataclass
class Line:
    plain: str
    traced: str
    # The columns of each alternative of the line's pattern or path. A mark lists those that held.
    parts: list = dataclasses.field(default_factory=list)


def parts_of(plain, attribute, alternatives):
    column = plain.index(attribute + '="') + len(attribute) + 3
    parts = []
    for alternative in alternatives:
        parts.append((column, column + len(alternative)))
        column += len(alternative) + 1
    return parts


def mark(label, tests=()):
    held = "".join(f'<xsl:if test="{test}">,{i}</xsl:if>' for i, test in enumerate(tests))
    return f"<xsl:message>{label}{held}</xsl:message>"


class Generator:
    """A template at one level may move the focus anywhere only on its way to a later level, so that
    every transformation ends."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.files = {}
        self.lines = []
        self.file = ""
        self.variables = 0

    def add(self, plain, traced=None, parts=()):
        label = f"{self.file}:{len(self.lines) + 1}"
        self.lines.append(Line(plain, (traced or plain).replace("LABEL", label), list(parts)))

    def chance(self, share):
        return self.random.random() < share

    def test(self, scope):
        extra = ["position()=1", "position()&gt;1", "last()=1", "$g='1'", "$g='2'", "not($g)"]
        extra += [form.format(name) for name in scope for form in ("${}", "not(${})", "${}='1'", "${}/@k")] * 2
        pick = lambda: self.random.choice(TESTS + extra)
        return f"{pick()} {self.random.choice(['and', 'or'])} {pick()}" if self.chance(0.3) else pick()

    def step(self):
        name = self.random.choice(NAMES + ["*"])
        return f"{name}[{self.random.choice(TESTS)}]" if self.chance(0.4) else name

    def pattern(self):
        if self.chance(0.2):
            return self.random.choice(["/", "text()", "@*", "@k", "a/@k", "node()", "comment()", "/*", "/text()"])
        if self.chance(0.3):
            outer = self.step()
            # libxslt takes the document node for the `*` of `*//a`.
            return outer + self.random.choice(["/"] if outer.startswith("*") else ["/", "//"]) + self.step()
        return self.step()

    def select(self, element, paths, rest):
        alternatives = self.random.sample(paths, self.random.choice([1, 1, 2]))
        plain = f'<xsl:{element} select="{"|".join(alternatives)}"{rest}>'
        self.add(plain, mark("LABEL", alternatives) + plain, parts_of(plain, "select", alternatives))

    def branch(self, element, test, *context):
        plain = f'<xsl:{element} test="{test}">' if test else f"<xsl:{element}>"
        self.add(plain, plain + mark("LABEL"))
        self.body(*context)
        self.add(f"</xsl:{element}>")

    def apply(self, level, is_below, scope):
        later = [i for i in range(level + 1, len(MODES))]
        stays = is_below and (not later or self.chance(0.6))
        if not stays and not later:
            return
        mode = MODES[level if stays else self.random.choice(later)]
        paths = DOWN if stays else DOWN + AROUND + [f"${name}" for name in scope] * 3
        self.select("apply-templates", paths, f' mode="{mode}"' if mode else "")
        if self.chance(0.3):
            self.add(f'<xsl:with-param name="p" select="{self.random.choice(DOWN + AROUND)}"/>')
        self.add("</xsl:apply-templates>")

    def temporary_tree(self, level):
        self.variables += 1
        self.add(f'<xsl:variable name="t{self.variables}"><a k="1"/>x<b><c/></b></xsl:variable>')
        self.add(f'<xsl:apply-templates select="exsl:node-set($t{self.variables})" mode="{MODES[level + 1]}"/>')

    def body(self, level, is_below, scope, depth):
        scope = list(scope)
        for _ in range(self.random.randint(0, 3 if depth == 0 else 2)):
            kind = self.random.choice(["apply"] * 4 + ["if", "choose", "each", "call", "variable", "tree"])
            inner = (level, is_below, scope, depth + 1)
            if kind == "apply":
                self.apply(level, is_below, scope)
            elif kind == "if" and depth < 3:
                self.branch("if", self.test(scope), *inner)
            elif kind == "choose" and depth < 2:
                self.add("<xsl:choose>")
                for _ in range(self.random.randint(1, 3)):
                    self.branch("when", self.test(scope), *inner)
                self.branch("otherwise", None, *inner)
                self.add("</xsl:choose>")
            elif kind == "each" and depth < 2:
                goes_down = self.chance(0.6)
                self.select("for-each", DOWN if goes_down else AROUND + [f"${name}" for name in scope] * 3, "")
                self.body(level, is_below and goes_down, scope, depth + 1)
                self.add("</xsl:for-each>")
            elif kind == "call" and level + 1 < len(MODES):
                self.add(f'<xsl:call-template name="n{self.random.randint(level + 1, len(MODES) - 1)}"/>')
            elif kind == "variable":
                self.variables += 1
                self.select(f'variable name="v{self.variables}"', DOWN + AROUND, "/")
                scope.append(f"v{self.variables}")
            elif kind == "tree" and level + 1 < len(MODES) and self.chance(0.3):
                self.temporary_tree(level)

    def rule(self):
        level = self.random.choice([0, 0, 0, 1, 1, 2, 3])
        branches = [self.pattern() for _ in range(self.random.choice([1, 1, 2]))]
        mode = f' mode="{MODES[level]}"' if level else ""
        priority = f' priority="{self.random.choice([-1, 0, 0.5, 2])}"' if self.chance(0.25) else ""
        plain = f'<xsl:template match="{"|".join(branches)}"{mode}{priority}><xsl:param name="p" select="a"/>'
        paths = [branch if branch.startswith("/") else "//" + branch for branch in branches]
        matches = [f"count(.|{path})=count({path})" for path in paths]
        self.add(plain, plain + mark("LABEL", matches), parts_of(plain, "match", branches))
        self.body(level, True, ["p"], 0)
        # It comes last, since libxslt has the wrong current node and rule after it.
        if self.file == "main.xsl" and self.chance(0.2):
            self.add("<xsl:apply-imports/>")
        self.add("</xsl:template>")

    def named(self, level):
        plain = f'<xsl:template name="n{level}">'
        self.add(plain, plain + mark("LABEL"))
        self.body(level, True, [], 0)
        self.add("</xsl:template>")

    def module(self, file, links):
        self.file, self.lines = file, []
        self.add(HEAD)
        for link in links:
            self.add(link)
        if file == "main.xsl":
            self.add('<xsl:param name="g" select="/*/@k"/><xsl:key name="byk" match="*" use="@k"/>')
        for _ in range(self.random.randint(2, 8)):
            self.rule()
        for level in range(1, len(MODES)):
            if file == "main.xsl" or (file == "base.xsl" and self.chance(0.3)):
                self.named(level)
        self.add("</xsl:stylesheet>")
        self.files[file] = self.lines

    def stylesheet(self):
        """The lines of each module, by file name. The entry is main.xsl."""
        links = [link for link in ('<xsl:import href="base.xsl"/>', '<xsl:include href="part.xsl"/>') if self.chance(0.5)]
        self.module("main.xsl", links)
        for link in links:
            self.module(link.split('"')[1], [])
        return self.files

    def element(self, depth=0):
        name = self.random.choice(NAMES + ["d"])
        attributes = "".join(f' {key}="{self.random.randint(1, 3)}"' for key in "kv" if self.chance(0.5))
        children = [self.element(depth + 1) if self.chance(0.75) else self.random.choice(["x", "<!--c-->"])
                    for _ in range(self.random.randint(0, 3) if depth < 3 else 0)]
        return f"<{name}{attributes}>{''.join(children)}</{name}>"
