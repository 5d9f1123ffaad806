module namespace text = "urn:text";
import module namespace shop = "urn:shop" at "shop.xqm";

declare function text:shout($text as xs:string) { upper-case($text) };
declare function text:first-word($name as attribute()) { tokenize($name/text())[1] };
