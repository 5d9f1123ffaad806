<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <!-- This one is run on its own too. -->
  <xsl:template match="/"><xsl:apply-templates/></xsl:template>
  <xsl:template match="p">[p]</xsl:template>
</xsl:stylesheet>
