<!-- Expressions that read alike, but under other prefixes or another base URI. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:p="urn:one">
  <xsl:include href="other/part.xsl"/>
  <xsl:param name="text"/>
  <xsl:param name="name"/>
  <xsl:key name="p:k" match="a" use="@x"/>
  <xsl:key name="k" match="a" use="@x"/>

  <xsl:template match="/">
    <xsl:choose>
      <xsl:when test="$text = $name"/>
      <xsl:when test="$text = $name" xmlns:p="urn:two"/>
      <xsl:when test="$text = $name"/> <!-- expect: dead-branch -->
    </xsl:choose>
    <xsl:if test="not(function-available('p:f'))">
      <out xmlns:p="urn:two"><xsl:if test="function-available('p:f')"/></out>
    </xsl:if>
    <xsl:if test="not(element-available('e'))">
      <out xmlns="urn:two"><xsl:if test="element-available('e')"/></out>
    </xsl:if>
    <xsl:if test="not(xs:QName($text) eq $name)">
      <xsl:if test="xs:QName($text) eq $name" xpath-default-namespace="urn:two"/>
    </xsl:if>
    <xsl:if test="not(doc-available('a.xml'))">
      <xsl:if test="doc-available('a.xml')" xml:base="other/"/>
    </xsl:if>
    <xsl:if test="not(key('k', 'x'))">
      <out xmlns:p="urn:two"><xsl:if test="key('k', 'x')"/></out> <!-- expect: dead-branch -->
    </xsl:if>
    <xsl:if test="not($text = $name)">
      <out xmlns="urn:two"><xsl:if test="$text = $name"/></out> <!-- expect: dead-branch -->
    </xsl:if>
    <xsl:apply-templates/>
  </xsl:template>

  <xsl:template match="a[key('p:k', @x)]"/>
  <xsl:template match="b[node-name() eq xs:QName('p:b')]"/>
  <xsl:template match="c[node-name() eq ('p:c' cast as xs:QName)]"/>
  <xsl:template match="d[doc-available('a.xml')]"/>
  <xsl:template match="e[unparsed-text-available('a.txt')]"/>
  <xsl:template match="f[document('')/*/xsl:include]"/>
  <xsl:template match="g[system-property('p:version') = '1']"/>
  <xsl:template match="h[key('k', @x)]"/> <!-- expect: shadowed-template -->
  <xsl:template match="key('p:k', 'x')"/>
</xsl:stylesheet>
