<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="base.xsl"/>
  <xsl:include href="absent.xsl"/>
  <xsl:template match="a">[hidden whatever is missing]</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="a"><xsl:apply-templates mode="defined-there"/></xsl:template>
  <xsl:template match="b" mode="entered-there"/>
  <xsl:template name="called-there"/>
</xsl:stylesheet>
