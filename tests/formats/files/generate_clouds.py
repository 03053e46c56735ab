#!/usr/bin/python3
"""Writes the binary files of clouds/.

Every file holds the nodes of the synthetic plant in skeletons/swc.swc. A file's name begins with
its format.
"""

import struct
from pathlib import Path

import numpy as np

CLOUDS = Path(__file__).parent / "clouds"
POINTS = np.array([[0, 0, 0], [0, 0, 2], [0, 0, 4], [1.5, 0, 2], [1.5, 1, 2]])


def write_numpy() -> None:
    np.savez_compressed(CLOUDS / "npz.with_leaf.npz", xyz=np.vstack([POINTS, [9, 9, 9]]),
                        class_l=[[0]] * 5 + [[1]])
    np.save(CLOUDS / "npz.by_columns.npy", np.asfortranarray(POINTS.astype(">f4")))


def ply(order: str, elements: str) -> bytes:
    return f"ply\nformat binary_{order}_endian 1.0\n{elements}end_header\n".encode()


def vertices(n: int, kind: str) -> str:
    return f"element vertex {n}\n" + "".join(f"property {kind} {axis}\n" for axis in "xyz")


def write_ply() -> None:
    (CLOUDS / "ply.big_endian.ply").write_bytes(
        ply("big", "comment synthetic\n" + vertices(5, "float") + "property uchar red\n"
            "element face 1\nproperty list uchar int vertex_indices\n")
        + b"".join(struct.pack(">3fB", *point, 200) for point in POINTS)
        + struct.pack(">B3i", 3, 0, 1, 2))


def write_las() -> None:
    for minor, header_size, point_format, record_size in ((2, 227, 3, 34), (4, 375, 6, 30)):
        header = bytearray(header_size)
        struct.pack_into("<4s20x2B", header, 0, b"LASF", 1, minor)
        struct.pack_into("<H2IBHI", header, 94, header_size, header_size, 0, point_format,
                         record_size, len(POINTS) if minor < 4 else 0)
        struct.pack_into("<6d", header, 131, 0.125, 0.25, 0.5, 500000, -3, 1)
        if minor == 4:
            struct.pack_into("<Q", header, 247, len(POINTS))
        steps = ((POINTS - [500000, -3, 1]) / [0.125, 0.25, 0.5]).astype("<i4")
        records = (row.tobytes().ljust(record_size, b"\0") for row in steps)
        (CLOUDS / f"las.1_{minor}.las").write_bytes(header + b"".join(records))


def write_pcd() -> None:
    header = ("VERSION 0.7\nFIELDS label x y z\nSIZE 4 4 4 4\nTYPE U F F F\nWIDTH 5\nHEIGHT 1\n"
              "POINTS 5\nDATA {}\n")
    (CLOUDS / "pcd.binary.pcd").write_bytes(
        header.format("binary").encode() + b"".join(struct.pack("<I3f", 0, *p) for p in POINTS))
    # LZF: one zero and a copy of 19 for the labels, then each coordinate as 20 literal bytes.
    packed = bytes([0, 0, 0xE0, 10, 0]) + b"".join(
        bytes([19]) + column.astype("<f4").tobytes() for column in POINTS.T)
    (CLOUDS / "pcd.compressed.pcd").write_bytes(
        header.format("binary_compressed").encode() + struct.pack("<2I", len(packed), 80) + packed)


if __name__ == "__main__":
    for write in (write_numpy, write_ply, write_las, write_pcd):
        write()
