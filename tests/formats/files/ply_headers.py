"""The header of a binary PLY file, for the skeletons and the clouds alike."""


def ply(order: str, elements: str) -> bytes:
    return f"ply\nformat binary_{order}_endian 1.0\n{elements}end_header\n".encode()


def vertices(n: int, kind: str) -> str:
    return f"element vertex {n}\n" + "".join(f"property {kind} {axis}\n" for axis in "xyz")
