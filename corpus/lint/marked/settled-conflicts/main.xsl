<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:ext="urn:extension">
  <xsl:import href="base.xsl"/>
  <xsl:mode on-multiple-match="use-last"/>
  <xsl:template match="a[@x]">x</xsl:template>
  <xsl:template match="a[@y]">y</xsl:template> <!-- expect: ambiguous-match -->
  <xsl:template match="b[@x]">x</xsl:template>
  <xsl:template match="b[@y]">y</xsl:template> <!-- expect: ambiguous-match note -->
  <xsl:template match="b[@x and @y]" priority="2" use-when="system-property('both')"/>
  <xsl:template match="c[@x]">x</xsl:template>
  <xsl:template match="c[@y]">y</xsl:template> <!-- expect: ambiguous-match note -->
  <xsl:template match="c[ext:has-both(.)]" priority="2"/>
</xsl:stylesheet>
