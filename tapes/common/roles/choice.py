"""Which role a curve has, and which curve of a well serves a role best."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tapes.common.advice import option as advice_on
from tapes.common.errors import InputError
from tapes.common.names import listed, matching, unnumbered
from tapes.common.roles.company import grain_density, with_unit
from tapes.common.roles.evidence import Finding, company_of, examine
from tapes.common.roles.naming import claims_of, parse_name
from tapes.common.roles.standard import POROSITY_UNIT, standardise
from tapes.common.roles.vocabulary import KINDS, Role
from tapes.common.well import Curve, Well

# A preferred curve gives way when it has less than this share of the values of another.
_SPARSE = 0.25
# Two curves of a role differ much beyond this median difference in the standard unit, or beyond this median ratio.
_DIFFERENCES = {Role.DENSITY: 0.1, Role.NEUTRON: 0.06, Role.CALIPER: 1.0, Role.BIT_SIZE: 0.5, Role.SP: 20.0}
_RATIOS = {Role.RESISTIVITY: 2.0, Role.SHALLOW_RESISTIVITY: 3.0, Role.SONIC: 1.1}
_USUAL_RATIO = 1.4


def role_of(curve: Curve, well: Well | None = None) -> Role | None:
    """The quantity that a curve measures, if it is known. The other curves of its `well` can settle a doubtful name.

    >>> [str(role_of(Curve(name, np.array([1.0, 2.0]), unit))) for name, unit in (("ГК", ""), ("K", "%"), ("K", "mD"))]
    ['gamma', 'potassium', 'None']
    """
    found = examine(curve, company_of(well.curves) if well is not None else ())
    return found.role if found else None


def _present(curve: Curve) -> NDArray[np.bool_]:
    return np.isfinite(curve.values)


def _findings(well: Well, role: Role) -> list[Finding]:
    """The curves of this role that have values, the preferred first."""
    claimants = [curve for curve in well.curves if role in claims_of(curve.mnemonic, curve.description)]
    company = company_of(well.curves) if claimants else ()
    found = (examine(with_unit(curve, role, well), company) for curve in claimants if _present(curve).any())
    return sorted((own for own in found if own and own.role is role), key=lambda own: own.rank)


def _families(findings: list[Finding]) -> list[list[Finding]]:
    """The curves grouped with their logging runs, each group's fullest first. A copy of another run is left out."""
    families: dict[tuple[str, int], list[Finding]] = {}
    for finding in findings:
        runs = families.setdefault((parse_name(finding.curve.mnemonic).family, finding.rank[0]), [])
        if not any(np.array_equal(finding.curve.values, run.curve.values, equal_nan=True) for run in runs):
            runs.append(finding)
    return [sorted(runs, key=lambda run: -np.count_nonzero(_present(run.curve))) for runs in families.values()]


def _coverage(runs: list[Finding]) -> int:
    return int(np.count_nonzero(np.logical_or.reduce([_present(run.curve) for run in runs])))


def _varies(runs: list[Finding]) -> bool:
    return any(np.nanmin(run.curve.values) < np.nanmax(run.curve.values) for run in runs)


def _best_family(well: Well, role: Role) -> tuple[list[Finding], list[Finding], list[str]]:
    """The runs of the best curve, the other curves that are about as likely, and the warnings of the choice."""
    families = _families(_findings(well, role))
    if not families:
        return [], [], []
    counts = [_coverage(runs) for runs in families]
    flaws = [f"has only {count} values" if count < _SPARSE * max(counts) else "" for count in counts]
    constant = [not flaw and not _varies(runs) for runs, flaw in zip(families, flaws, strict=True)]
    if role is not Role.BIT_SIZE and sum(constant) < flaws.count(""):
        flaws = ["is constant" if is_constant else flaw for flaw, is_constant in zip(flaws, constant, strict=True)]
    usable = [runs for runs, flaw in zip(families, flaws, strict=True) if not flaw]
    best = usable[0][0]
    name = best.curve.mnemonic
    warnings = [
        f"{runs[0].curve.mnemonic} {flaw}, so {name} is taken as the {role} curve"
        for runs, flaw in zip(families, flaws[: flaws.index("")], strict=False)
    ]
    if best.grounds:
        warnings.append(f"{name} is taken as the {role} curve from {best.grounds}, unit and values")
    return usable[0], [runs[0] for runs in usable[1:] if _is_rival(runs[0], best)], warnings


def _is_rival(other: Finding, best: Finding) -> bool:
    """Whether a curve is about as likely as the best, and should read about the same."""
    if other.rank[0] != best.rank[0] or other.is_sure < best.is_sure:
        return False
    if best.role is Role.GAMMA:
        return other.unit == best.unit
    # Count rates of different tools differ by design, and so do old sondes and shallow resistivities.
    is_sonde = best.role is Role.RESISTIVITY and best.rank[0] == KINDS["long electric log"][1]
    return not (is_sonde or best.role is Role.SHALLOW_RESISTIVITY or best.unit in ("counts", "API"))


def _difference(chosen: Curve, other: Curve, role: Role) -> str | None:
    """How two curves in the standard unit differ, if they share most depths of one and differ much there."""
    both = _present(chosen) & _present(other)
    if 2 * np.count_nonzero(both) <= min(np.count_nonzero(_present(curve)) for curve in (chosen, other)):
        return None
    first, second = chosen.values[both], other.values[both]
    if role in _DIFFERENCES and (role is not Role.NEUTRON or chosen.unit == POROSITY_UNIT):
        # The zero of an SP is arbitrary.
        offset = np.median(first - second) if role is Role.SP else 0.0
        difference = float(np.median(np.abs(first - second - offset)))
        return f"by {difference:.2g} {chosen.unit}" if difference > _DIFFERENCES[role] else None
    positive = (first > 0) & (second > 0)
    if not positive.any():
        return None
    ratio = float(np.exp(min(np.median(np.abs(np.log(first[positive]) - np.log(second[positive]))), 700.0)))
    return f"by a factor of {ratio:.2g}" if ratio > _RATIOS.get(role, _USUAL_RATIO) else None


def _standard(well: Well, curve: Curve, role: Role, warnings: list[str]) -> Curve:
    return standardise(replace(curve, warnings=(*curve.warnings, *warnings)), role, grain_density(well))


def _choose(well: Well, role: Role, option: str | None) -> tuple[list[Curve], str]:
    """The runs of the best curve in the standard unit, the fullest first, and the advice on naming another."""
    usual = advice_on("an option such as --gamma, --curve or --curves", "curves")
    advice = f"name the one to use with {option or usual}"
    runs, rivals, warnings = _best_family(well, role)
    if not runs and role is Role.DENSITY:
        runs, rivals, warnings = _best_family(well, Role.DENSITY_POROSITY)
    if not runs:
        return [], advice
    chosen, *others = (_standard(well, run.curve, role, warnings * (run is runs[0])) for run in runs)
    for rival in rivals:
        if difference := _difference(chosen, _standard(well, rival.curve, role, []), role):
            warning = (
                f"{chosen.mnemonic} is taken as the {role} curve, but {rival.curve.mnemonic} is about as likely "
                f"and differs from it {difference}; {advice}"
            )
            return [replace(chosen, warnings=(*chosen.warnings, warning)), *others], advice
    return [chosen, *others], advice


def find_curve(well: Well, role: Role, mnemonic: str | None = None, *, option: str | None = None) -> Curve | None:
    """The curve named, or else the well's best curve for `role`, in the standard unit. None if it has none.

    Of several logging runs, the fullest is taken. `option` is what messages advise for naming another curve.
    Raises `InputError` when curves of the very same name differ much at the same depths.
    """
    if mnemonic is not None:
        return _standard(well, with_unit(well[mnemonic], role, well), role, [])
    runs, advice = _choose(well, role, option)
    if not runs:
        return None
    chosen, *others = runs
    warnings = []
    for other in others:
        if difference := _difference(chosen, other, role):
            if unnumbered(other.mnemonic).casefold() == unnumbered(chosen.mnemonic).casefold():
                names = listed(name for name in well.mnemonics if name in (chosen.mnemonic, other.mnemonic))
                raise InputError(
                    f"the {role} curve is ambiguous: the well has {names}, which differ {difference}; {advice}"
                )
            warnings.append(f"{other.mnemonic} differs from it {difference}")
    if further := [run.mnemonic for run in others if np.mean(~_present(chosen)[_present(run)]) > 0.5]:
        warnings.append(f"other depths were logged as {listed(further)}")
    if warnings:
        warning = f"{chosen.mnemonic} is taken as the {role} curve, but {' and '.join(warnings)}; {advice}"
        return replace(chosen, warnings=(*chosen.warnings, warning))
    return chosen


def find_runs(well: Well, role: Role, mnemonic: str | None = None, *, option: str | None = None) -> tuple[Curve, ...]:
    """The logging runs of the well's best curve for `role`, each in the standard unit, in the order of their tops.

    Runs have one name but for a number: GK and GK_3, or GR:1 and GR:2. They may overlap. A `mnemonic` gives the curve
    of that name alone, or all that share it, as GR:1 and GR:2 share GR.

    >>> lower, upper = Curve("GK", np.array([np.nan, 7.0, 9.0])), Curve("GK_3", np.array([5.0, 6.0, np.nan]))
    >>> [run.mnemonic for run in find_runs(Well(np.arange(3.0), (lower, upper)), Role.GAMMA)]
    ['GK_3', 'GK']
    """
    if mnemonic is None:
        runs = _choose(well, role, option)[0]
    else:
        named = [well.curves[place] for place in matching(mnemonic, well.mnemonics)] or [well[mnemonic]]
        named = [curve for curve in named if _present(curve).any()] or named[:1]
        runs = [_standard(well, with_unit(curve, role, well), role, []) for curve in named]
    return tuple(sorted(runs, key=lambda run: int(np.argmax(_present(run)))))
