<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/*/item[not(@id)]"/> <!-- expect: schema-dead -->
  <xsl:template match="/*/item[@id]"/>
</xsl:stylesheet>
