<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="c/a">[the missing module may apply imports]</xsl:template>
</xsl:stylesheet>
