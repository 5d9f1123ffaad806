<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="base.xsl"/>
  <xsl:template match="early">[before the include]</xsl:template> <!-- expect: shadowed-template -->
  <xsl:include href="parts/part.xsl"/>
  <xsl:template match="late">[after the include]</xsl:template>
  <xsl:template match="same"><xsl:call-template name="hook"/></xsl:template>
  <xsl:template match="handed | twice"><xsl:call-template name="pass"/></xsl:template>
  <xsl:template name="pass"><xsl:apply-imports/></xsl:template>
  <xsl:template name="hook"/>
</xsl:stylesheet>
