<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <!-- A later processor lets a stylesheet of version 1.0 have sequences. -->
  <xsl:template match="a">
    <xsl:value-of select="tokenize(@a, ' ')[2]"/>
    <xsl:value-of select="(@a, 'x')[2]"/>
    <xsl:for-each select="@a, 'x'">
      <xsl:if test="not(. instance of node())">[string]</xsl:if>
    </xsl:for-each>
    <xsl:value-of select="reverse(@*)[b]"/> <!-- expect: empty-path -->
  </xsl:template>
</xsl:stylesheet>
