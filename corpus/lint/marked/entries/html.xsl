<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="shared.xsl"/>
  <xsl:template match="a"><xsl:call-template name="for-html"/></xsl:template>
</xsl:stylesheet>
