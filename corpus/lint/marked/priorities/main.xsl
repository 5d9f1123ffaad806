<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:p="urn:p">
  <xsl:template match="/"><xsl:apply-templates select="//node() | //@*"/></xsl:template>
  <xsl:template match="a | b/c">[a]</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="c" priority="0.25">[loses only under b]</xsl:template>
  <xsl:template match="a">[later]</xsl:template>
  <xsl:template match="p:x" priority="-0.3">[below p:*]</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="p:y">[above p:*]</xsl:template>
  <xsl:template match="p:*">[-0.25]</xsl:template>
  <xsl:template match="processing-instruction('t')">[0]</xsl:template>
  <xsl:template match="processing-instruction()">[-0.5]</xsl:template>
  <xsl:template match="child::document-node()"/> <!-- expect: dead-pattern -->
  <xsl:template match="d[false()]"/> <!-- expect: dead-pattern note -->
  <xsl:template match="d[0]"/> <!-- expect: dead-pattern -->
  <xsl:template match="@e/f | g"/> <!-- expect: dead-pattern -->
  <xsl:template match="h[@n &lt; 5]" priority="2"/>
  <xsl:template match="h[@n &lt; 3]" priority="1"/> <!-- expect: shadowed-template -->
  <xsl:template match=".[. instance of xs:string]" priority="-2"/>
</xsl:stylesheet>
