# Thirty rules for a router. They can all hold.

# Interfaces
    (<; interface = i> <; interface = j> <; interface = k> i != j and j != k and i != k)
and ([; interface = i] <interface = i; mode = m> m = "access" or m = "trunk")
and ([; interface = i] [interface = i; mode = m] [interface = i; mode = n] m = n)
and (<; interface = i> <interface = i; mode = m> m = "trunk")
and (<; interface = i> <interface = i; mode = m> m = "access")
and ([; interface = i] <interface = i; address = a> true)
and ([; interface = i] [; interface = j] [interface = i; address = a] [interface = j; address = b]
         a = b -> i = j)
and ([; interface = i] i != "access" and i != "trunk")

# VLANs
and ([; interface = i] <interface = i; vlan = v> true)
and ([; interface = i] [interface = i; vlan = v] <; vlan = d> d = v)
and ([; interface = i] [interface = i; mode = m] m = "access" ->
         [interface = i; vlan = v] [interface = i; vlan = w] v = w)
and ([; interface = i] [interface = i; mode = m] m = "trunk" ->
         [; vlan = d] <interface = i; vlan = v> v = d)
and (<; vlan = d> d = 1)
and (<; vlan = d> <; vlan = e> d != e and d != 1 and e != 1)
and ([; vlan = d] <vlan = d; gateway = g> <; interface = i> <interface = i; address = a> a = g)
and ([; vlan = d] [; vlan = e] [vlan = d; gateway = g] [vlan = e; gateway = h] g = h -> d = e)

# Access lists
and ([; interface = i] [interface = i; filter = f] <; acl = l> l = f)
and ([; interface = i] [interface = i; mode = m] m = "access" -> <interface = i; filter = f> true)
and ([; acl = l] <acl = l; permit = p> true)
and ([; acl = l] [acl = l; permit = p] [acl = l; deny = q] p != q)
and ([; acl = l] <acl = l; deny = q> true)
and ([; acl = l] <*; filter = f> f = l)

# Routing
and (<; route = r> <; route = s> r != s)
and ([; route = r] <route = r; via = v> <; interface = i> i = v)
and ([; route = r] [route = r; via = v] [route = r; via = w] v = w)
and ([; route = r] [*; address = a] r != a)
and (<; neighbor = n> true)
and ([; neighbor = n] <; route = r> r = n)
and ([; neighbor = n] <neighbor = n; source = s> <route = n; via = v> v = s)
and ([; neighbor = n] [neighbor = n; source = s] [interface = s; mode = m] m = "trunk")
