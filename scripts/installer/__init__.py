"""The Windows installer: a relocatable Python with bspgui and the pinned wheels, packed by NSIS.

A freezer would not serve, since the kernel cache hashes source files and children start `sys.executable`.
"""
