"""One small synthetic well, from which the tests make their files."""

import numpy as np

NAN = np.nan
NAMES = ["DEPT", "GR", "RHOB", "RT", "SP"]
UNITS = ["M", "GAPI", "G/C3", "OHMM", "MV"]
ROWS = np.array(
    [
        [1200.0, 51.25, 2.315, 10.5, -31.5],
        [1200.2, 62.5, 2.342, 1150.75, -28.25],
        [1200.4, NAN, 2.401, 12.25, -12.0],
        [1200.6, 88.75, 2.455, 3.5, -4.5],
        [1200.8, 93.5, NAN, 2.75, 1.25],
        [1201.0, 70.25, 2.388, 6.5, -18.75],
    ]
)
HEADER = """\
~Version
VERS.   2.0 : CWLS LOG ASCII STANDARD
WRAP.    NO : ONE LINE PER DEPTH STEP
~Well
STRT.M  1200.0 : START
STOP.M  1201.0 : STOP
STEP.M     0.2 : STEP
NULL.  -999.25 : NULL VALUE
WELL.  Test 1 : WELL
~Curve
DEPT.M     : Depth
GR  .GAPI  : Gamma ray
RHOB.G/C3  : Bulk density
RT  .OHMM  : True resistivity
SP  .MV    : Spontaneous potential
~Parameter
BS  .MM  216 : Bit size
~ASCII
"""
FIRST_DATA_LINE = HEADER.count("\n") + 1


def cells(rows=ROWS, null="-999.25", form="{:.3f}"):
    return [[null if np.isnan(value) else form.format(value) for value in row] for row in rows]


def joined(rows, delimiter):
    return "".join(delimiter.join(row) + "\n" for row in rows)


def las(rows=None, delimiter=" ", header=HEADER):
    return header + joined(cells() if rows is None else rows, delimiter)


def table(rows=None, delimiter=",", above=(NAMES, UNITS)):
    return joined([*above, *(cells(null="", form="{:g}") if rows is None else rows)], delimiter)


def values_of(well, names=NAMES[1:]):
    return np.column_stack([well.depth, *(well[name].values for name in names)])


def assert_is_sample(well):
    np.testing.assert_array_equal(values_of(well), ROWS)
    assert well.depth_unit == "m"


def warned(well, *words):
    return any(all(word in warning for word in words) for warning in well.warnings)
