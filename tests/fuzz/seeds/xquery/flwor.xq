declare variable $d := doc("d.xml");
declare function local:f($n as element()*) as item()* { $n/(a | *)[b][b/c] (: note :) };
for $a allowing empty at $i in $d//a, $b in $a/b[parent::a]
let $e := $a/@x/y
for tumbling window $w in $e start $s when $s end when 1
where $a/b and not($a/c) group by $k := $a/@k order by $k descending count $n
return if ($a/self::b) then local:f($a) except $e else some $c in $a satisfies $c intersect $b
