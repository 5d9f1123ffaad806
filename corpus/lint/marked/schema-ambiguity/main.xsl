<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="item[a]">[a]</xsl:template>
  <xsl:template match="item[b]">[never both]</xsl:template>
  <xsl:template match="item[@n]">[numbered]</xsl:template> <!-- expect: ambiguous-match -->
</xsl:stylesheet>
