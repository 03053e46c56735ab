#!/usr/bin/python3
"""Writes the binary files of clouds/.

Every file holds the nodes of the synthetic plant in skeletons/swc.swc. A file's name begins with
its format. Needs python3-numpy, and for the LAZ files liblaszip-dev.
"""

import ctypes
import struct
from pathlib import Path

import numpy as np

from ply_headers import ply, vertices

CLOUDS = Path(__file__).parent / "clouds"
POINTS = np.array([[0, 0, 0], [0, 0, 2], [0, 0, 4], [1.5, 0, 2], [1.5, 1, 2]])


def write_numpy() -> None:
    np.savez_compressed(CLOUDS / "npz.with_leaf.npz", xyz=np.vstack([POINTS, [9, 9, 9]]),
                        class_l=[[0]] * 5 + [[1]])
    np.save(CLOUDS / "npz.by_columns.npy", np.asfortranarray(POINTS.astype(">f4")))
    image = np.vstack([POINTS, np.full((35, 3), np.nan)]).astype("f4").reshape(5, 8, 3)
    with_normals = np.hstack([image.reshape(-1, 3), np.ones((40, 3), "f4")])
    for name, array in {"batch": POINTS[None], "three_rows": POINTS.T.copy(),
                        "six_rows": with_normals.T.copy(), "organised": image,
                        "organised_by_columns": np.asfortranarray(image),
                        "planes": image.transpose(2, 0, 1).copy()}.items():
        np.save(CLOUDS / f"npz.{name}.npy", array)
    records = np.zeros(5, [("rgb", "u1", (3,)), ("organ", "U2"), ("Z", ">f4"), ("X", "f8"),
                           ("Y", "i2")])
    records["X"], records["Y"], records["Z"] = POINTS.T
    np.save(CLOUDS / "npz.records.npy", records)
    np.savez(CLOUDS / "npz.with_normals.npz", scan=with_normals[:5])
    np.savez(CLOUDS / "npz.three_arrays.npz", **dict(zip("xyz", POINTS.T)))


def write_ply() -> None:
    (CLOUDS / "ply.big_endian.ply").write_bytes(
        ply("big", "comment synthetic\n" + vertices(5, "float") + "property uchar red\n"
            "element face 1\nproperty list uchar int vertex_indices\n")
        + b"".join(struct.pack(">3fB", *point, 200) for point in POINTS)
        + struct.pack(">B3i", 3, 0, 1, 2))


def las(point_format: int, flags: list[int]) -> bytes:
    """LAS 1.2 or 1.4 with each point's byte of flags. A sixth point stands apart from the plant."""
    minor, header_size, record_size = (2, 227, 34) if point_format == 3 else (4, 375, 30)
    points = np.vstack([POINTS, [9, 9, 9]])[:len(flags)]
    scale, origin = [0.125, 0.25, 0.5], [500000, -3, 1]
    records = b"".join(struct.pack("<3i3xB", *row, flag).ljust(record_size, b"\0")
                       for row, flag in zip(((points - origin) / scale).astype(int), flags))
    header = bytearray(header_size)
    struct.pack_into("<4s20x2B", header, 0, b"LASF", 1, minor)
    struct.pack_into("<H2IBHI", header, 94, header_size, header_size, 0, point_format,
                     record_size, len(points) if minor < 4 else 0)
    struct.pack_into("<12d", header, 131, *scale, *origin, *[points.max(), 0] * 3)
    if minor == 4:
        struct.pack_into("<Q", header, 247, len(points))
    return header + records


def compress(path: Path, n_points: int) -> None:
    """Writes a LAS file again as LAZ."""
    laszip = ctypes.CDLL("liblaszip.so")

    def call(name: str, *arguments: object) -> None:
        if getattr(laszip, f"laszip_{name}")(*arguments) != 0:
            raise RuntimeError(f"laszip_{name} failed")

    reader, writer, header, point = (ctypes.c_void_p() for _ in range(4))
    call("create", ctypes.byref(reader))
    call("create", ctypes.byref(writer))
    call("open_reader", reader, bytes(path), ctypes.byref(ctypes.c_int()))
    call("get_header_pointer", reader, ctypes.byref(header))
    call("get_point_pointer", reader, ctypes.byref(point))
    call("set_header", writer, header)
    call("request_native_extension", writer, 1)
    call("open_writer", writer, bytes(path.with_suffix(".laz")), 1)
    for _ in range(n_points):
        call("read_point", reader)
        call("set_point", writer, point)
        call("write_point", writer)
    call("close_writer", writer)


def write_las() -> None:
    for version, point_format, withheld in (("1_2", 3, 0x80), ("1_4", 6, 0x04)):
        (CLOUDS / f"las.{version}.las").write_bytes(las(point_format, [0] * 5))
        # One point has every other flag.
        flags = [0, 0, 0xFF - withheld, 0, 0, withheld]
        path = CLOUDS / f"las.{version}_withheld.las"
        path.write_bytes(las(point_format, flags))
        compress(path, len(flags))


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
