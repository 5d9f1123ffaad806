    ([; interface = i] [interface = i; vlan = v] <; vlan = d> d = v)
and ([; interface = i] <interface = i; mtu = m> m = 1500 or m = 9000)
and (<; interface = i> <interface = i; vlan = v> v = 1)
and ([; vlan = d] d != 1)
