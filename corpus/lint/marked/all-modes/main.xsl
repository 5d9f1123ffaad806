<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/"><xsl:apply-templates/><xsl:apply-templates mode="toc"/></xsl:template>
  <xsl:template match="a" mode="toc">[hidden]</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="a" mode="#all">[all]</xsl:template>
  <xsl:template match="b" mode="#all">[still live in the default mode]</xsl:template>
  <xsl:template match="b" mode="toc">[toc]</xsl:template>
</xsl:stylesheet>
