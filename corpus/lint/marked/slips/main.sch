<schema xmlns="http://purl.oclc.org/dsdl/schematron" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" queryBinding="xslt2">
  <let name="id" value="/@id"/> <!-- expect: empty-path -->
  <pattern>
    <let name="text" value="//@id/text()"/> <!-- expect: empty-path -->
    <rule context="a[@x = 1]">
      <let name="v" value="@x"/>
      <xsl:variable name="v" select="@y"/>
      <report test="not($v)" diagnostics="d">no y</report>
    </rule>
    <rule context="b[@n > 1]"><assert test="@x"/></rule>
    <rule context="b[not(@n > 1)]"><assert test="@y"/></rule>
    <rule context="b"><assert test="false()">n is no number</assert></rule>
  </pattern>
  <diagnostics>
    <diagnostic id="d"><value-of select="@y/text()"/></diagnostic> <!-- expect: empty-path -->
  </diagnostics>
</schema>
