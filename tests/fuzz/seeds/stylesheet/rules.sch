<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2"><ns prefix="p" uri="u"/>
<pattern abstract="true" id="a"><rule context="$x"><let name="v" value="@a"/><report test="$v/b|$y"><name path="."/></report></rule><rule context="p:a[b]"/></pattern>
<pattern is-a="a"><param name="x" value="p:a"/><param name="y" value="@c/d"/></pattern>
<pattern><rule abstract="true" id="r"><assert test="a"/></rule><rule context="*"><extends rule="r"/><extends href="#r"/></rule></pattern>
</schema>
