# What a kernel in another package of this project may cimport. Not public API.

from emulator._cpu.arithmetic cimport Unit, add, div, exponential, is_gap, linear, ln, mul, root, sub, to_real
from emulator._cpu.processor cimport Processor
from emulator._cpu.storage cimport cell, load, set_cell, store
