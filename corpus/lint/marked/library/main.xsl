<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/"><xsl:apply-templates mode="hook"/></xsl:template>
  <xsl:template match="a" mode="offered">[hidden for every importer]</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="a" mode="offered"/>
  <xsl:template match="/text()" mode="offered"/>
  <xsl:template name="offered"/>
</xsl:stylesheet>
