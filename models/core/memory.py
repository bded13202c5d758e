"""Spare the analyses the time that it takes to get fresh memory from the system."""

_BLOCK = 30 * 2**20  # Bytes. Above 32 MiB, glibc no longer adapts.


def keep_freed_memory() -> None:
    """Have glibc use the memory of freed arrays again. Other allocators are not affected.

    It hands free memory back to the system once that is twice the largest block freed so far
    (mallopt(3), M_MMAP_THRESHOLD). An iteration on arrays of a megabyte then spends half its time
    on page faults. One large block, which is never touched, raises that limit.
    """
    bytes(_BLOCK)
