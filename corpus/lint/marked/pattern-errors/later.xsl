<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <!-- Each of these gets the nodes on which the rules after it raise an error. -->
  <xsl:template match="a">[a]</xsl:template>
  <xsl:template match="a[@n > 1]" priority="1"/>
  <xsl:template match="a[not(@n > 1)]" priority="2"/>
  <xsl:template match="b[@x]">[b]</xsl:template>
  <xsl:template match="b[@n > 1 or @x]" priority="1"/>
  <xsl:template match="c">[c]</xsl:template>
  <xsl:template match="c[contains(t, 'x')]" priority="1"/>
  <xsl:template match="c[not(contains(t, 'x'))]" priority="2"/>
  <xsl:template match="d[t = '2']">[d]</xsl:template>
  <xsl:template match="d[t > 1]" priority="1"/>
  <xsl:template match="e[t = 6]">[e]</xsl:template>
  <xsl:template match="e[not(t &lt; 1)]" priority="1"/>
  <xsl:template match="e[t &lt; 1]" priority="2"/>
  <xsl:template match="f">[f]</xsl:template>
  <xsl:template match="f[xs:integer(@n) = 1]" priority="1"/>
  <xsl:template match="f[not(xs:integer(@n) = 1)]" priority="2"/>
  <xsl:template match="g">[g]</xsl:template>
  <xsl:template match="g[t[@n > 1]]" priority="1"/>
  <xsl:template match="g[not(t[@n > 1])]" priority="2"/>
  <xsl:template match="h[@x]/t">[h]</xsl:template>
  <xsl:template match="h[@n > 1 or @x]/t" priority="1"/>
  <xsl:template match="i[not(@n > 1)]">[i]</xsl:template>
  <xsl:template match="i[@n &lt;= 1]" priority="1"/>
  <xsl:template match="i[not(@n)]" priority="2"/>
  <xsl:template match="j[t[2]][contains(t[1], 'x')] except j[contains(t, 'x')]">[j]</xsl:template>
  <xsl:template match="k"><xsl:apply-templates select="t" mode="m"/></xsl:template>
  <xsl:template match="t[@n > 1] | t[not(@n > 1)]" mode="m"/>
  <xsl:template match="l" mode="m">[l]</xsl:template>

  <!-- No error can save these. -->
  <xsl:template match="m[@n > 5]">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="m[@n > 1]" priority="1"/>
  <xsl:template match="n[@n = '5']">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="n[@n > 1]" priority="1"/>
  <xsl:template match="o[t > 100]">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="o[t > 10]" priority="1"/>
  <xsl:template match="p[t &lt; 1]">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="p[10 > t]" priority="1"/>
  <xsl:template match="q[contains(t, 'xy')]">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="q[contains(t, 'x')]" priority="1"/>
  <xsl:template match="r">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="r[@n = 'x']" priority="1"/>
  <xsl:template match="r[not(@n = 'x')]" priority="2"/>
  <xsl:template match="s[xs:integer(@n) = 1][@x]">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="s[xs:integer(@n) = 1]" priority="1"/>
  <xsl:template match="u[@n > 1 or @x][@y]">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="u[@n > 1 or @x]" priority="1"/>
  <xsl:template match="v[@n > 0]">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="v[@n > 1]" priority="1"/>
  <xsl:template match="v[not(@n > 1)]" priority="2"/>
  <xsl:template match="w[string-length(t) > 5]">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="w[string-length(t) > 1]" priority="1"/>
  <xsl:template match="x">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="x[position() mod 2 = 0]" priority="1"/>
  <xsl:template match="x[not(position() mod 2 = 0)]" priority="2"/>
  <xsl:template match="y[/r/t]">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="y[/r]" priority="1"/>
  <xsl:template match="z[t = 6]">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="z[t > 1]" priority="1"/>
</xsl:stylesheet>
