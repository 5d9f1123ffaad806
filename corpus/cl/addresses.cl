# No two interfaces share an address.
[*; interface = i] [*, interface = i, *; address = a]
[*; interface = j] [*, interface = j, *; address = b]
a = b -> i = j
