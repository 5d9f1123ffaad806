<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <xsl:template match="s:Envelope"><xsl:apply-templates select="s:Body/s:Fault"/></xsl:template>
  <xsl:template match="s:Body/s:Fault"><xsl:value-of select="faultcode"/></xsl:template>
</xsl:stylesheet>
