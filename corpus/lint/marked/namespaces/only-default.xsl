<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns="urn:example:input">
  <xsl:template match="para">[para]</xsl:template> <!-- expect: namespace-mismatch -->
</xsl:stylesheet>
