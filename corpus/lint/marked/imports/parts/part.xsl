<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="early"/>
  <xsl:template match="late"/> <!-- expect: shadowed-template -->
</xsl:stylesheet>
