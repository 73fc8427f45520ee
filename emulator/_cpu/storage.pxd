# How a kernel reaches a vector. The vector's home is on the drum, but the processor reads and writes core only:
# a page of 128 words is brought into a buffer when first needed, in place of the oldest one (assumed).

from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from emulator._cpu.arithmetic cimport DRUM_EXCEEDED, LIBRARY_WRITTEN, SYSTEM_AREA_WRITTEN, Unit, halt, pack, unpack

cdef enum:
    PAGE_SHIFT = 7
    PAGE_WORDS = 128


cdef inline void transfer(Unit *u, uint32_t *target, const uint32_t *source, Py_ssize_t words) noexcept nogil:
    memcpy(target, source, words * sizeof(uint32_t))
    u.drum_transfers += 1
    u.drum_words += words


cdef inline uint32_t *buffer_of(Unit *u, Py_ssize_t frame) noexcept nogil:
    return u.core + u.buffers + frame * PAGE_WORDS


cdef inline void release_frame(Unit *u, Py_ssize_t frame) noexcept nogil:
    cdef Py_ssize_t page = u.page_of_frame[frame]
    if page >= 0:
        if u.page_changed[page]:
            transfer(u, u.drum + page * PAGE_WORDS, buffer_of(u, frame), PAGE_WORDS)
        u.page_changed[page] = 0
        u.frame_of_page[page] = u.page_of_frame[frame] = -1


cdef inline void bring_page(Unit *u, Py_ssize_t page) noexcept nogil:
    cdef Py_ssize_t frame = u.next_frame
    u.next_frame = (frame + 1) % u.frames
    u.frames_used = max(u.frames_used, frame + 1)
    release_frame(u, frame)
    transfer(u, buffer_of(u, frame), u.drum + page * PAGE_WORDS, PAGE_WORDS)
    u.frame_of_page[page] = frame
    u.page_of_frame[frame] = page


cdef inline uint32_t *in_core(Unit *u, Py_ssize_t address) noexcept nogil:
    cdef Py_ssize_t page = address >> PAGE_SHIFT
    u.references += 1
    if u.frame_of_page[page] < 0:
        bring_page(u, page)
    return buffer_of(u, u.frame_of_page[page]) + (address & (PAGE_WORDS - 2))


cdef inline int write_fault(Unit *u, Py_ssize_t address) noexcept nogil:
    """Why this drum address may not be written, or 0."""
    if <size_t>address < <size_t>u.library_start:
        return 0
    if <size_t>address >= <size_t>u.drum_size:
        return DRUM_EXCEEDED
    return LIBRARY_WRITTEN if address < u.system_start else SYSTEM_AREA_WRITTEN


cdef inline double load(Unit *u, Py_ssize_t vector, Py_ssize_t index) noexcept nogil:
    """An element of the vector that starts at an even drum address."""
    cdef Py_ssize_t address = vector + 2 * index
    if <size_t>address >= <size_t>u.drum_size:
        return halt(u, DRUM_EXCEEDED)
    return unpack(in_core(u, address))


cdef inline void store(Unit *u, Py_ssize_t vector, Py_ssize_t index, double x) noexcept nogil:
    cdef Py_ssize_t address = vector + 2 * index
    cdef int fault = write_fault(u, address)
    if fault:
        halt(u, fault)
    else:
        pack(x, in_core(u, address))
        u.page_changed[address >> PAGE_SHIFT] = 1


cdef inline double cell(Unit *u, Py_ssize_t array, Py_ssize_t index) noexcept nogil:
    """An element of an array of reals that stays in core."""
    u.references += 1
    return unpack(u.core + array + 2 * index)


cdef inline void set_cell(Unit *u, Py_ssize_t array, Py_ssize_t index, double x) noexcept nogil:
    u.references += 1
    pack(x, u.core + array + 2 * index)
