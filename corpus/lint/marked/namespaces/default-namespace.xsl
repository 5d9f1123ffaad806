<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:t="urn:t" xpath-default-namespace="urn:t">
  <xsl:template match="a">[the same name]</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="t:a"/>
  <xsl:template match="a" xpath-default-namespace="">[another name]</xsl:template>
</xsl:stylesheet>
