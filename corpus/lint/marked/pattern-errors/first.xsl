<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="a">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="a[@n > 1]" priority="1"/>
  <xsl:template match="a[not(@n > 1)]" priority="2"/>
  <xsl:template match="b[@x]">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="b[@n > 1 or @x]" priority="1"/>
  <xsl:template match="c">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="c[contains(t, 'x')]" priority="1"/>
  <xsl:template match="c[not(contains(t, 'x'))]" priority="2"/>
  <xsl:template match="d[t = '2']">dead</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="d[t > 1]" priority="1"/>
</xsl:stylesheet>
