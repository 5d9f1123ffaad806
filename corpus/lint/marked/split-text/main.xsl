<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes"
    default-mode="main">
  <xsl:template name="xsl:initial-template">
    <out>{co<!-- a comment may split an expression -->unt(a)} {<?note }?>{@x/b}}
      <!-- {@x/b}
      --> {a,<!-- -->
      @x/b} <!-- expect: empty-path -->
    </out>
  </xsl:template>
</xsl:stylesheet>
