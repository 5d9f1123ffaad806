<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template name="for-html"/>
  <xsl:template name="for-print"/>
  <xsl:template name="for-nobody"/> <!-- expect: unused-named-template -->
  <xsl:template match="a">[overridden by one entry only]</xsl:template>
  <xsl:template match="b" mode="print"/>
</xsl:stylesheet>
