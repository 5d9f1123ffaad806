module namespace shop = "urn:shop";
import module namespace text = "urn:text" at "text.xqm";

declare function shop:codes($order as element()) { $order/item/@code };
declare function shop:label($item) { text:shout($item/@code) };
