<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="c" mode="elsewhere"><xsl:value-of select="$declared-elsewhere"/></xsl:template>
</xsl:stylesheet>
