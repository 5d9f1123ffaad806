<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:f="urn:f" xmlns:java="java:java.lang.Math" expand-text="yes">
  <xsl:template match="/">
    <xsl:for-each select="tokenize(., ' ')">
      <xsl:if test=". instance of xs:string">{.}</xsl:if>
      <xsl:if test="not(.)">[an empty string]</xsl:if>
    </xsl:for-each>
    <xsl:for-each select="*/namespace::*">
      <xsl:if test="not(self::* | self::text() | self::attribute()) and ..">[namespace]</xsl:if>
    </xsl:for-each>
    <xsl:choose>
      <xsl:when test="java:random() > 0.5">[heads]</xsl:when>
      <xsl:when test="java:random() > 0.5">[heads again]</xsl:when>
    </xsl:choose>
    <xsl:for-each-group select="*" group-by="@a">
      <xsl:if test="current-grouping-key() = 'a'">
        <xsl:for-each-group select="." group-by="@b">
          <xsl:if test="not(current-grouping-key() = 'a')">[inner key]</xsl:if>
        </xsl:for-each-group>
      </xsl:if>
    </xsl:for-each-group>
    <xsl:analyze-string select="." regex="a{{2}}">
      <xsl:matching-substring><xsl:if test=". = 'aa' and not(. instance of node())">[text]</xsl:if></xsl:matching-substring>
    </xsl:analyze-string>
    <xsl:iterate select="//@*">
      <xsl:param name="first" select="*"/>
      <xsl:on-completion select="$first"/>
      <xsl:next-iteration><xsl:with-param name="first" select=".."/></xsl:next-iteration>
    </xsl:iterate>
    <xsl:copy select="*"><xsl:value-of select="@id"/></xsl:copy>
    <xsl:if test="*[@a = 'x' and @a = 'X']" default-collation="http://www.w3.org/2013/collation/UCA?strength=primary">[case]</xsl:if>
    <xsl:variable name="loose" as="element()"><top/></xsl:variable>
    <xsl:apply-templates select="$loose, f:walk(.)" mode="loose"/>
    <xsl:apply-templates select="[//in-array]" mode="array"/>
    <xsl:variable name="none" select="()"/>
    <xsl:value-of select="$none/a, /.."/>
    <xsl:text>{{@a/b}} {(: } :) '}'}</xsl:text>
    <xsl:text><![CDATA[<]]>&amp; {@a/b}</xsl:text> <!-- expect: empty-path -->
  </xsl:template>
  <xsl:function name="f:walk"><xsl:param name="n"/><xsl:call-template name="from-function"/></xsl:function>
  <xsl:template name="from-function"/>
  <xsl:template match="top[not(..)]" mode="loose">[parentless]</xsl:template>
  <xsl:template match="in-array" mode="array"/>
  <xsl:template mode="loose" match="coin[java:random() > 0.5]" priority="2">[heads]</xsl:template>
  <xsl:template mode="loose" match="coin[java:random() > 0.5]" priority="1">[heads again]</xsl:template>
</xsl:stylesheet>
