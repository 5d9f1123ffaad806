# Every VLAN that an interface uses is declared.
[; interface = i] [interface = i; vlan = v] <; vlan = d> d = v
