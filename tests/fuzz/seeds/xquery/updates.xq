declare updating function local:u($n) { rename node $n as "b", delete nodes $n/@x/y };
for $a in /r/a where $a/@k = "1"
return (insert node <b k="1">t</b> after $a, replace value of node $a/@k with 2, local:u($a),
        replace node $a/c with (copy $c := $a modify delete node $c/d return $c))
