<html xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:value-of select="doc/title"/>
  <xsl:value-of select="@lang"/> <!-- expect: empty-path -->
</html>
