<pattern xmlns="http://purl.oclc.org/dsdl/schematron" abstract="true" id="model">
  <rule context="$Line"><assert test="$check"/></rule>
  <rule context="$Line_taxed"/> <!-- expect: shadowed-rule -->
  <rule context="$Other"/>
</pattern>
