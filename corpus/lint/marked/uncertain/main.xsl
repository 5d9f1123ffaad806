<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:param name="on" static="yes" select="true()"/>
  <xsl:template match="/"><xsl:apply-templates/><xsl:apply-templates _mode="{$on}"/></xsl:template>
  <xsl:template match="a">[may be the only one]</xsl:template>
  <xsl:template match="a" use-when="$on"/>
  <xsl:template match="b" use-when="$on">[hidden if it is there]</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="b"/>
  <xsl:template match="b" use-when="false()" priority="9"><xsl:value-of select="not xpath"/></xsl:template>
  <xsl:template match="c">[may win]</xsl:template>
  <xsl:template match="c" _priority="{$on}"/>
  <xsl:template _match="{$on}"/>
  <xsl:template match="d" mode="computed">
    <xsl:choose>
      <xsl:when test="@x" use-when="$on">[perhaps]</xsl:when>
      <xsl:when test="@x">[otherwise this]</xsl:when>
    </xsl:choose>
    <xsl:value-of select="@x/y" _select="{$on}"/>
  </xsl:template>
</xsl:stylesheet>
