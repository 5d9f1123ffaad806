<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="shared.xsl"/>
  <xsl:template match="/"><xsl:call-template name="for-print"/><xsl:apply-templates/><xsl:apply-templates mode="print"/></xsl:template>
</xsl:stylesheet>
