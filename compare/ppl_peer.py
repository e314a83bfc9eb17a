"""PPL on a file of lrs, for Debian's own Python: /usr/bin/python3 ppl_peer.py FILE [COORDINATES]

It prints the number of rows of the other description, or of the facets of the projection onto
so many first coordinates. The file must hold whole numbers.
"""

import sys
from pathlib import Path

import ppl

head, _, body = Path(sys.argv[1]).read_text().partition("begin\n")
size, *lines = body.partition("end\n")[0].splitlines()
listed = next((line.split()[2:] for line in head.splitlines() if line.startswith("linearity")), [])
d, is_h = int(size.split()[1]) - 1, "H-representation" in head
system = ppl.Constraint_System() if is_h else ppl.Generator_System()
for number, line in enumerate(lines, 1):
    lead, *rest = map(int, line.split())
    form, two_sided = ppl.Linear_Expression(rest, lead * is_h), str(number) in listed
    if is_h:
        system.insert(form == 0 if two_sided else form >= 0)
    else:
        system.insert(ppl.point(form, lead) if lead else (ppl.line if two_sided else ppl.ray)(form))
P = ppl.C_Polyhedron(system)
if sys.argv[2:]:
    P.remove_higher_space_dimensions(int(sys.argv[2]))
if is_h and not sys.argv[2:]:
    print(sum(not generator.is_line() for generator in P.minimized_generators()))
else:
    print(sum(row.is_inequality() for row in P.minimized_constraints()))
