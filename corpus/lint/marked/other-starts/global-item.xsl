<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:global-context-item as="element(a)" use="required"/>
  <xsl:variable name="id" select="@id"/>
  <xsl:template match="/"/>
  <xsl:template match="a">[a]</xsl:template>
</xsl:stylesheet>
