<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:p="urn:p">
  <xsl:template match="/"/>
  <xsl:template match="/" mode="index"/>
  <xsl:template match="term" mode="index">[any node may be the first]</xsl:template>
  <xsl:template match="term" mode="other"/> <!-- expect: unreachable-mode -->
  <xsl:template name="p:run"><xsl:param name="p"/><xsl:apply-templates select="$p" mode="given"/></xsl:template>
  <xsl:template match="a" mode="given"/>
  <xsl:template name="main"/>
  <xsl:template name="idle"/> <!-- expect: unused-named-template -->
</xsl:stylesheet>
