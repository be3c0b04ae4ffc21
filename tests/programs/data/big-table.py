"""Asks for 6 GB as a C program would. With an argument, it checks the pointer."""

import ctypes
import sys

libc = ctypes.CDLL(None)
libc.malloc.restype = ctypes.c_void_p
table = libc.malloc(ctypes.c_size_t(6 << 30))
if not table and sys.argv[1:]:
    sys.exit("malloc failed")
ctypes.memset(table, 1, 6 << 30)
print(1, 3)
