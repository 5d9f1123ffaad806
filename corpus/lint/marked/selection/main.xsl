<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <xsl:apply-templates select="book/title" mode="toc"/>
    <xsl:call-template name="rows"><xsl:with-param name="rows" select="//row"/></xsl:call-template>
    <xsl:apply-templates select="/" mode="tocc"/> <!-- expect: undefined-mode -->
  </xsl:template>
  <xsl:template match="book/title" mode="toc" priority="1"/>
  <xsl:template match="chapter/title" mode="toc"><xsl:call-template name="helper"/></xsl:template> <!-- expect: unreachable-template -->
  <xsl:template match="text()" mode="toc"/> <!-- expect: unreachable-template note -->
  <xsl:template name="helper"/> <!-- expect: unused-named-template -->
  <xsl:template name="rows">
    <xsl:param name="rows"/>
    <xsl:apply-templates select="$rows" mode="row"/>
    <xsl:if test="@a and not(@a)"><xsl:call-template name="behind-dead"/></xsl:if> <!-- expect: dead-branch -->
    <xsl:if test="false()"><xsl:call-template name="switched-off"/></xsl:if> <!-- expect: dead-branch note -->
  </xsl:template>
  <xsl:template match="row" mode="row"/>
  <xsl:template match="cell" mode="row"/> <!-- expect: unreachable-template -->
  <xsl:template name="behind-dead"/> <!-- expect: unused-named-template -->
  <xsl:template name="switched-off"/>
  <xsl:template name="recursive"><xsl:call-template name="recursive"/></xsl:template> <!-- expect: unused-named-template -->
</xsl:stylesheet>
