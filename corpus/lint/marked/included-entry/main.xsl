<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:include href="base.xsl"/>
  <xsl:template match="p" priority="1"/>
</xsl:stylesheet>
