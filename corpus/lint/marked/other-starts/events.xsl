<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:ixsl="http://saxonica.com/ns/interactiveXSLT">
  <xsl:template name="xsl:initial-template"/>
  <xsl:template match="button" mode="ixsl:onclick"><xsl:call-template name="go"/></xsl:template>
  <xsl:template name="go"/>
  <xsl:template match="button" mode="onclick"/> <!-- expect: unreachable-mode -->
</xsl:stylesheet>
