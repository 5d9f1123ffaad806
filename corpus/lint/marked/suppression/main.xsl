<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <!-- xpisect disable=shadowed-template, empty-path -->
  <xsl:template match="a"><xsl:value-of select="@a/b"/><xsl:if test="b and not(b)"/></xsl:template> <!-- expect: dead-branch -->
  <xsl:template match="a">
    <!-- xpisect disable=all -->
    <xsl:value-of select="@a/b"/>
    <xsl:value-of select="@a/b"/> <!-- expect: empty-path -->
  </xsl:template>
</xsl:stylesheet>
