<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="same">[overridden]</xsl:template> <!-- expect: shadowed-template note -->
  <xsl:template match="handed">[reached through a named template]</xsl:template>
  <xsl:template match="twice">[hidden in its own module]</xsl:template> <!-- expect: shadowed-template -->
  <xsl:template match="twice">[reached]</xsl:template>
  <xsl:template name="hook"/> <!-- expect: unused-named-template note -->
</xsl:stylesheet>
