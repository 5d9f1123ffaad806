(//a/@b/c, (: expect: empty-path :)
 (: xpisect disable=empty-path :)
 //a/@b/d,
 //a/b)
