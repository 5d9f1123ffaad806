xquery version "3.1"; declare namespace p = "u";
<p:a b="{q:c[0]}&amp;" xmlns:q="v"><![CDATA[<]]><!--c--><?d e?>{
  typeswitch (a) case $t as text() | comment() return text {$t} case element(a) return ``[`{1}`]``
  default return switch (1) case 2 return element {"e"} {} default return try {1} catch * {$err:code},
  map {1: [a, function($x) {$x/..}]}?1 => count(), (# p:x #) {unordered {a}}
}</p:a>
