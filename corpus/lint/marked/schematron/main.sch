<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <ns prefix="a" uri="urn:bill"/>
  <ns prefix="b" uri="urn:bill"/>
  <include href="abstract.sch"/>
  <pattern>
    <rule abstract="true" id="named"><assert test="@name/a:x">Needs a name.</assert></rule> <!-- expect: empty-path -->
    <rule context="a:line[@tax]"><extends rule="named"/></rule>
    <rule context="a:line[not(@tax)]"/>
    <rule context="b:bill/b:line | b:total"> <!-- expect: shadowed-rule -->
      <let name="kind" value="@kind"/>
      <report test="$kind = 'a' and @kind = 'b'">Both.</report> <!-- expect: dead-branch -->
      <assert test="true()">It is <value-of select="@kind/a:x"/>.</assert> <!-- expect: empty-path -->
    </rule>
    <rule context="@a:x/a:y"/> <!-- expect: dead-pattern -->
  </pattern>
  <pattern>
    <rule context="a:line"/>
  </pattern>
  <pattern is-a="model">
    <param name="Line" value="a:line"/>
    <param name="Line_taxed" value="a:line[@tax]"/>
    <param name="Other" value="a:other"/>
    <param name="check" value="@amount/a:x"/> <!-- expect: empty-path -->
  </pattern>
</schema>
