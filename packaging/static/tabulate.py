#!/usr/bin/env python3
"""Prints encodings.h for iconv.c: what this machine's iconv makes of each single-byte encoding."""

import ctypes
import errno
import subprocess
from typing import Optional

UNDEFINED = 0xFFFF

libc = ctypes.CDLL(None, use_errno=True)
libc.iconv_open.restype = ctypes.c_void_p


def code_of(converter: ctypes.c_void_p, byte: int) -> Optional[int]:
    """None if the byte is not a whole character by itself: a lead, a shift, a letter held back."""
    text = ctypes.create_string_buffer(16)
    left, room = ctypes.c_size_t(1), ctypes.c_size_t(len(text))
    arguments = (ctypes.c_char_p(bytes([byte])), left, ctypes.cast(text, ctypes.c_char_p), room)
    if libc.iconv(converter, *map(ctypes.byref, arguments)) == -1:
        return UNDEFINED if ctypes.get_errno() == errno.EILSEQ else None
    characters = text.raw[:len(text) - room.value].decode()
    return ord(characters) if len(characters) == 1 and ord(characters) < UNDEFINED else None


def table_of(name: str) -> Optional[tuple[int, ...]]:
    converter = ctypes.c_void_p(libc.iconv_open(b"UTF-8", name.encode()))
    if converter.value == ctypes.c_void_p(-1).value:
        return None
    codes: list[int] = []
    while len(codes) < 256 and (code := code_of(converter, len(codes))) is not None:
        codes.append(code)
    libc.iconv_close(converter)
    return tuple(codes) if len(codes) == 256 else None


def main() -> None:
    listed = subprocess.run(["iconv", "-l"], capture_output=True, text=True, check=True).stdout
    tables: dict[tuple[int, ...], int] = {}
    print("static const struct single_byte_name single_byte_names[] = {")
    for name in (word.rstrip("/") for word in listed.split()):
        if table := table_of(name):
            print(f'    {{"{name}", {tables.setdefault(table, len(tables))}}},')
    print("};\nstatic const uint16_t single_byte_tables[][256] = {")
    for codes in tables:
        print(f"    {{{', '.join(map(str, codes))}}},")
    print("};")


if __name__ == "__main__":
    main()
