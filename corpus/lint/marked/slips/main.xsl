<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="a">
    <xsl:choose>
      <xsl:when test="@kind = 'x' or 'y'">always</xsl:when>
      <xsl:when test="@other">never</xsl:when> <!-- expect: dead-branch -->
    </xsl:choose>
    <xsl:for-each-group select="b[@key]" group-by="@key">
      <xsl:if test="not(@key)">never</xsl:if> <!-- expect: dead-branch -->
      <xsl:if test="current-group()[not(@other)]">[group]</xsl:if>
    </xsl:for-each-group>
    <xsl:variable name="tree"><item id="1"/></xsl:variable>
    <xsl:value-of select="$tree/@id"/> <!-- expect: empty-path -->
    <xsl:value-of select="$tree/item/@id"/>
    <xsl:variable name="element" as="element()"><item id="1"/></xsl:variable>
    <xsl:value-of select="$element/@id"/>
    <xsl:value-of select="doc('other.xml')/@id"/> <!-- expect: empty-path -->
    <xsl:variable name="some" select="b[@kind = 'x']"/>
    <xsl:for-each select="c">
      <xsl:value-of select="$some[@kind = 'y']"/> <!-- expect: empty-path -->
      <xsl:value-of select="$some[@other = current()/@kind]"/>
      <xsl:value-of select="$some[2]"/>
    </xsl:for-each>
    <xsl:value-of select="b" separator="{@a/b}"/> <!-- expect: empty-path -->
    <xsl:analyze-string select="." regex="{@a/b}x{{2}}"><xsl:matching-substring/></xsl:analyze-string> <!-- expect: empty-path -->
  </xsl:template>
</xsl:stylesheet>
