"""The edges of a pointed polyhedron, from its incidences alone."""

from collections.abc import Iterator, Sequence


def adjacent_pairs(on_face: Sequence[Sequence[int]], dim: int) -> Iterator[tuple[int, int]]:
    """Pairs i < j of generators that no third one shares all their common faces with.

    `on_face` lists the faces of each generator. Sets of generators are the bits of integers.
    """
    members: dict[int, int] = {}
    for i, faces in enumerate(on_face):
        for face in faces:
            members[face] = members.get(face, 0) | 1 << i
    everyone = (1 << len(on_face)) - 1
    for i, faces in enumerate(on_face):
        # An edge lies on at least dim - 1 faces. missing[t] holds those that miss at most t.
        missing = [everyone >> (i + 1) << (i + 1)] * (len(faces) - dim + 2)
        for face in faces:
            missing = [few & members[face] | fewer for few, fewer in zip(missing, [0, *missing])]
        candidates, mine = missing[-1], set(faces)
        while candidates:
            j = candidates.bit_length() - 1
            candidates ^= 1 << j
            together = everyone
            for face in mine.intersection(on_face[j]):
                together &= members[face]
            if together == 1 << i | 1 << j:
                yield i, j
