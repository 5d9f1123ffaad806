<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:t="urn:t" xmlns="http://www.w3.org/1999/xhtml">
  <xsl:template match="t:a | t:b | t:c | t:d | t:e | t:f | t:g | t:h | t:i | t:j | t:k | t:l | t:m | t:n | t:o | t:p | t:q | t:r | t:s | t:t">
    <xsl:param name="none" select="/false"/>
    <p><xsl:value-of select="t:a/b"/></p> <!-- expect: namespace-mismatch -->
    <xsl:value-of select="doc('words.xml')/words"/>
    <xsl:value-of select="t:c | c"/>
  </xsl:template>
</xsl:stylesheet>
