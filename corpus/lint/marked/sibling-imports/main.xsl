<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="first.xsl"/>
  <xsl:import href="second.xsl"/>
  <xsl:template match="/">
    <xsl:apply-templates select="a"/>
    <xsl:apply-templates select="b" mode="m"/>
  </xsl:template>
  <!-- second.xsl does not import first.xsl, so it hands on to the built-in rule. -->
  <xsl:template match="child">[child]</xsl:template>
  <xsl:template match="b" mode="m"><xsl:apply-imports/></xsl:template>
  <xsl:template match="child" mode="m"/> <!-- expect: unreachable-template -->
</xsl:stylesheet>
