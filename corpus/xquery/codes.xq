import module namespace shop = "urn:shop" at "lib/shop.xqm";

for $order in /shop/order
return (shop:codes($order)/text(), $order/item[@code]/shop:label(.), $order/note)
