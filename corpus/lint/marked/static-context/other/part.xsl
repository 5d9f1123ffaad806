<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:p="urn:two">
  <xsl:key name="p:k" match="a" use="@y"/>
  <xsl:template priority="1" match="a[key('p:k', @x)]"/>
  <xsl:template priority="1" match="b[node-name() eq xs:QName('p:b')]"/>
  <xsl:template priority="1" match="c[node-name() eq ('p:c' cast as xs:QName)]"/>
  <xsl:template priority="1" match="d[doc-available('a.xml')]"/>
  <xsl:template priority="1" match="e[unparsed-text-available('a.txt')]"/>
  <xsl:template priority="1" match="f[document('')/*/xsl:include]"/>
  <xsl:template priority="1" match="g[system-property('p:version') = '1']"/>
  <xsl:template priority="1" match="h[key('k', @x)]"/>
  <xsl:template priority="2" match="key('p:k', 'x')"/>
</xsl:stylesheet>
