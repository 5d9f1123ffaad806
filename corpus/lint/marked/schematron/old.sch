<schema xmlns="http://www.ascc.net/xml/schematron">
  <pattern name="old">
    <rule context="*"/>
    <rule context="a"/> <!-- expect: shadowed-rule -->
    <rule context="@a"/>
  </pattern>
</schema>
