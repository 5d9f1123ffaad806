<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="a">
    <xsl:variable name="s" select="string(@s)"/>
    <xsl:value-of select="$s[. != '']"/>
  </xsl:template>
</xsl:stylesheet>
