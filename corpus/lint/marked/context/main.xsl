<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:param name="style"/>
  <xsl:template match="list/item[@done]">
    <xsl:if test="not(@done)">[pattern]</xsl:if> <!-- expect: dead-branch -->
    <xsl:for-each select="..">
      <xsl:if test="self::table">[for-each]</xsl:if> <!-- expect: dead-branch -->
      <xsl:if test="position() = 2 and $style">[live]</xsl:if>
    </xsl:for-each>
    <xsl:if test="$style = 'a' and position() = 1">
      <xsl:for-each select="b">
        <xsl:if test="position() = 2">[another position]</xsl:if>
        <xsl:if test="not($style = 'a')">[outer test]</xsl:if> <!-- expect: dead-branch -->
      </xsl:for-each>
    </xsl:if>
    <xsl:variable name="kind" select="@kind"/>
    <xsl:if test="$kind = 'x'"><xsl:if test="@kind = 'y'">[variable]</xsl:if></xsl:if> <!-- expect: dead-branch -->
    <xsl:for-each select="c">
      <xsl:if test="$kind = 'x' and @kind = 'y'">[another node]</xsl:if>
      <xsl:value-of select="$kind/d"/> <!-- expect: empty-path -->
      <xsl:if test="@k = current()/@k and e[@k != current()/@k]">[live]</xsl:if>
    </xsl:for-each>
    <xsl:choose>
      <xsl:when test="title">[title]</xsl:when>
      <xsl:when test="not(title)"><xsl:value-of select="title"/></xsl:when> <!-- expect: empty-path -->
      <xsl:otherwise>[nothing left]</xsl:otherwise> <!-- expect: dead-branch -->
    </xsl:choose>
    <xsl:choose>
      <xsl:when test="@x">[x]</xsl:when>
      <xsl:when test="not(@x)">[no x]</xsl:when>
      <xsl:otherwise><xsl:message>impossible</xsl:message></xsl:otherwise> <!-- expect: dead-branch note -->
    </xsl:choose>
    <a href="{{{@id/text()}}}"/> <!-- expect: empty-path -->
    <xsl:copy-of select="(a | b)[self::a]"/> <!-- expect: empty-path note -->
    <xsl:copy-of select="a | @b/c"/> <!-- expect: empty-path -->
    <xsl:apply-templates select="@*"><xsl:sort select="b"/></xsl:apply-templates> <!-- expect: empty-path -->
    <xsl:call-template name="on-items"/>
  </xsl:template>
  <xsl:template name="on-items">
    <xsl:if test="self::para">[only for these callers]</xsl:if> <!-- expect: dead-branch note -->
  </xsl:template>
  <xsl:template match="@*">
    <xsl:copy><xsl:apply-templates select="@* | node()"/></xsl:copy> <!-- expect: empty-path note -->
  </xsl:template>
  <xsl:key name="k" match="text()/a" use="."/> <!-- expect: dead-pattern -->
</xsl:stylesheet>
