<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="book">
    <xsl:apply-templates select="title | chapter"/>
    <xsl:variable name="made"><note><b/></note></xsl:variable>
    <xsl:apply-templates select="$made" mode="made"/>
    <xsl:value-of select="$made/note/b, doc('other.xml')/other"/>
    <xsl:for-each select="$made/note"><xsl:value-of select="b"/></xsl:for-each>
  </xsl:template>
  <xsl:template match="chapter">
    <xsl:if test="@kind = 'odd'">[odd]</xsl:if> <!-- expect: schema-dead -->
    <xsl:value-of select="titel"/> <!-- expect: schema-dead -->
    <xsl:value-of select="@kind/a"/> <!-- expect: empty-path -->
    <xsl:apply-templates/>
  </xsl:template>
  <xsl:template match="book/title | chapter/title">[title]</xsl:template>
  <xsl:template match="title">[no other parent]</xsl:template> <!-- expect: schema-dead -->
  <xsl:template match="para/title"/> <!-- expect: schema-dead -->
  <xsl:template match="term">[the index is never entered]</xsl:template> <!-- expect: schema-dead -->
  <xsl:template match="para[1]">[first]</xsl:template>
  <xsl:template match="para[not(preceding-sibling::*)] | para[@x]" mode="made">[x]</xsl:template>
  <xsl:template match="note" mode="made">[not in the schema]</xsl:template>
</xsl:stylesheet>
