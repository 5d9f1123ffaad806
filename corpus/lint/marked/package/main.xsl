<xsl:package version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" name="urn:example:package">
  <xsl:expose component="template" names="exposed" visibility="public"/>
  <xsl:mode/>
  <xsl:mode name="public" visibility="public" on-multiple-match="fail"/>
  <xsl:mode name="private"/>
  <xsl:template name="exposed"/>
  <xsl:template name="visible" visibility="final"/>
  <xsl:template name="hidden" visibility="private"/> <!-- expect: unused-named-template -->
  <xsl:template match="a[@x]" mode="public"/>
  <xsl:template match="b/a" mode="public"/> <!-- expect: ambiguous-match error -->
  <xsl:template match="a" mode="private"/> <!-- expect: unreachable-mode -->
</xsl:package>
