<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="a[@x]">[x]</xsl:template>
  <xsl:template match="a[@y]">[y]</xsl:template> <!-- expect: ambiguous-match -->
  <xsl:template match="b[@x]">[x]</xsl:template>
  <xsl:template match="b[@y]">[y]</xsl:template>
  <xsl:template match="b[@x][@y]" priority="1">[settles it]</xsl:template>
  <xsl:template match="c[@x = '1']">[1]</xsl:template>
  <xsl:template match="c[@x = '2']">[2]</xsl:template>
  <xsl:template match="c[@y = '1']">[y]</xsl:template> <!-- expect: ambiguous-match note -->
  <xsl:template match="d[@n > 1]">[some]</xsl:template>
  <xsl:template match="d[@n > 9]">[many]</xsl:template> <!-- expect: ambiguous-match -->
  <xsl:template match="p/e">[p]</xsl:template>
  <xsl:template match="q/e">[q]</xsl:template>
  <xsl:template match="f[1] | f[last()]">[one template]</xsl:template>
</xsl:stylesheet>
