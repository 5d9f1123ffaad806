<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <xsl:template match="channel">
    <xsl:value-of select="dc:title | dc:creator | dc:date | dc:subject | dc:rights"/>
  </xsl:template>
</xsl:stylesheet>
