<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template name="xsl:initial-template">
    <xsl:context-item as="element(a)"/>
    <xsl:apply-templates select="@*" mode="m"/>
  </xsl:template>
  <xsl:template match="@id" mode="m">[id]</xsl:template>
  <xsl:template match="b" mode="m"/> <!-- expect: unreachable-template -->
</xsl:stylesheet>
