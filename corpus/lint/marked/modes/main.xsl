<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" default-mode="start" xmlns:m="urn:m" xmlns:n="urn:m">
  <xsl:mode name="declared" on-no-match="deep-skip"/>
  <xsl:mode name="copy" on-no-match="shallow-copy"/>
  <xsl:template match="/">
    <xsl:apply-templates select="*"/>
    <xsl:apply-templates mode="m:one"/>
    <xsl:apply-templates select="doc" mode="declared"/>
    <xsl:apply-templates mode="copy"/>
    <xsl:apply-templates select="doc" mode="plain"/>
    <xsl:apply-templates select="1 to 3" mode="numbers"/>
  </xsl:template>
  <xsl:template match="a" mode="#default">[start]</xsl:template>
  <xsl:template match="a" mode="n:one two">[live in one]<xsl:call-template name="down"/></xsl:template>
  <xsl:template name="down"><xsl:apply-templates select="@k" mode="#current"/></xsl:template>
  <xsl:template match="@k" mode="m:one">[through the current mode]</xsl:template>
  <xsl:template match="@k" mode="start">[no attribute comes here]</xsl:template> <!-- expect: unreachable-template -->
  <xsl:template match="@k" mode="copy">[the built-in rule selects attributes]</xsl:template>
  <xsl:template match="@k" mode="plain">[this one does not]</xsl:template> <!-- expect: unreachable-template -->
  <xsl:template match="b" mode="declared">[skipped]</xsl:template> <!-- expect: unreachable-template -->
  <xsl:template match="b" mode="three">[first]</xsl:template> <!-- expect: unreachable-mode -->
  <xsl:template match="c" mode="three">[second]</xsl:template> <!-- expect: unreachable-mode note -->
  <xsl:template match=".[. = 2]" mode="numbers">[two]</xsl:template>
</xsl:stylesheet>
