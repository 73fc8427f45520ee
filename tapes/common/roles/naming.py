"""What the name and the description of a curve claim that it is. Units and values are weighed in `evidence`."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from tapes.common.names import mnemonic_key, unnumbered
from tapes.common.roles.vocabulary import KINDS, NO_LOG, Role, Vocabulary, built_in, name_parts, spaced_words
from tapes.common.units import unit_of

# The weight of each piece of evidence. A role takes ENOUGH.
ENOUGH = 2.0
DECLARED, CERTAIN, IN_WORDS, PART_OF_NAME, DESCRIBED, DOUBTFUL, FRAGMENT = 20.0, 4.0, 3.0, 2.0, 2.0, 1.5, 1.0
_GENERAL = ("resistivity", "neutron", "gamma")  # kinds that qualifiers make particular
_UNLISTED = 1000  # the place of a name that no list has

# Endings that leave a curve what it is, though not as it was recorded.
_ENDINGS = """COR CORR CORRECTED C EC BC BHC ED EDT EDIT EDITED EDTC RAW FINAL FIN LOG MERGED MRG SPL SPLICED COMP CMP
NORM NRM N NORMALIZED NORMALISED DS SHIFT SHIFTED SM SMOOTH FILT AVG HR MAIN REPEAT RPT RM MEM WL LWD MWD ORIG
LS LIM LIME LST SS SST SAN DOL UNC RT"""
_RUN = re.compile(r"(?:R|RUN|PASS)?\d{1,2}|RUN|PASS")
_DECLARATION = re.compile(r"\(kind = ([a-z ]+)\)$")
# A Soviet sonde is named by its electrodes and the metres between them: A2.0M0.5N.
_SONDE = re.compile(r"([ABVMN])(\d+(?:[.,_]\d+)?)([ABVMN])(\d+(?:[.,_]\d+)?)([ABVMN])")
# One log's name may hold that of another: density caliper, neutron gamma, gamma-gamma density.
_OVERRULES = {
    Role.BIT_SIZE: {Role.CALIPER},
    Role.CALIPER: set(Role) - {Role.CALIPER},
    Role.DENSITY_POROSITY: {Role.DENSITY, Role.NEUTRON},
    Role.PHOTOELECTRIC: {Role.DENSITY},
    Role.DENSITY: {Role.GAMMA, Role.NEUTRON},
}
_SPECTRAL = {Role.POTASSIUM, Role.URANIUM, Role.THORIUM}
# These say how a log was made, or give its unit. They do not make it a constant, a limit or a correction.
_HARMLESS = re.compile(
    r" (?:(?:lime|sand|dolo)\w* matrix|matrix (?:lime|sand|dolo)\w*|\w+ corrected|ratio method|(?:imp|counts?|c) min) "
)
_INCHES = re.compile(r" (\d\d|1[0-2]\d) (?:in|inch|inches) | a (\d0) ")


class Name(NamedTuple):
    """A mnemonic taken apart. Curves of one `family` differ only in the number of their logging run."""

    stem: str  # as the vocabulary spells it, if it does
    family: str
    altered: bool  # a run number, a unit or an ending was taken off
    parts: tuple[str, ...]


class Claim(NamedTuple):
    """What speaks for a role. `grounds` names it for a warning, and is empty for a listed mnemonic."""

    kind: str
    weight: float
    place: float
    grounds: str


def _is_ending(part: str) -> bool:
    return bool(_RUN.fullmatch(part)) or part in _ENDINGS.split() or unit_of(part) not in (None, "time")


@lru_cache(maxsize=4096)
def parse_name(mnemonic: str) -> Name:
    """A mnemonic without its run number, its unit and endings such as _NORM.

    >>> [parse_name(name)[:3] for name in ("nphi_ls", "GK_3", "GR2", "GR_SD")]
    [('NPHI', 'NPHILS', True), ('GK', 'GK', True), ('GR', 'GR', True), ('GRSD', 'GRSD', False)]
    """
    known, parts = built_in().mnemonics, tuple(name_parts(mnemonic))
    whole, mark = "".join(parts), "$" * ("$" in mnemonic)  # Russian loggers mark raw readings so
    for count in range(len(parts), 0, -1):
        stem, endings = "".join(parts[:count]), parts[count:]
        # GZ_1 is a run of GZ, though GZ1 is another sonde.
        is_run = count > 1 and len(parts[count - 1]) == 1 and parts[count - 1].isdecimal() and stem[:-1] in known
        if not all(map(_is_ending, endings)):
            break
        if stem not in known and not is_run and len(stem) > 2 and stem[-1].isdecimal() and stem[:-1] in known:
            # GR1 and GR2 are runs, but KS1 and KS2 are sondes of different lengths.
            is_sonde = known[stem[:-1]].kind in ("long electric log", "deep conductivity")
            stem, mark = stem[:-1], mark + stem[-1] * is_sonde
        if stem in known and not is_run:
            family = stem + mark + "".join(ending for ending in endings if not _RUN.fullmatch(ending))
            return Name(stem, family, stem != whole or bool(mark), parts)
    numbered = len(parts) > 1 and _RUN.fullmatch(parts[-1]) and not _SONDE.fullmatch(mnemonic_key(mnemonic))
    return Name(whole, "".join(parts[:-1]) if numbered else whole, False, parts)


def declared_kind(description: str) -> str | None:
    """The kind that a description declares at its end, as in "Tool 7 (kind = gamma)"."""
    found = _DECLARATION.search(description)
    return found[1] if found and (found[1] in KINDS or found[1] == NO_LOG) else None


def kind_in(vocabulary: Vocabulary, mnemonic: str, description: str) -> str | None:
    """The kind that a user's vocabulary gives a curve, by its mnemonic, its words or those of its description."""
    parts = name_parts(mnemonic)
    for count in range(len(parts), 0, -1):
        if (entry := vocabulary.mnemonics.get("".join(parts[:count]))) and all(map(_is_ending, parts[count:])):
            return entry.kind
    return _longest(vocabulary, spaced_words(mnemonic)) or _longest(vocabulary, spaced_words(description))


def _longest(vocabulary: Vocabulary, words: str) -> str | None:
    lengths = {kind: phrases.longest_in(words) for kind, phrases in vocabulary.words.items()}
    return max(lengths, key=lengths.__getitem__) if any(lengths.values()) else None


def _sonde(found: re.Match[str] | None) -> Claim | None:
    """A lateral sonde reads about as deep as it is long, and a normal one twice as deep. Four metres serve best."""
    if not found:
        return None
    first, second = (float(re.sub("[,_]", ".", length)) for length in found.group(2, 4))
    paired, single = (first, second) if (found[1] in "MN") == (found[3] in "MN") else (second, first)
    reach = single if paired < single else 2 * single
    return Claim("long electric log" if reach >= 1 else "shallow resistivity", CERTAIN, 100 + abs(reach - 4), "")


def _electric(role: Role) -> Role:
    """The two roles of resistivity share their words."""
    return Role.RESISTIVITY if role is Role.SHALLOW_RESISTIVITY else role


def _qualified(kind: str, words: str) -> str:
    """The kind that qualifiers such as "deep" or "far", or a depth of investigation, make of a general one."""
    role = KINDS[kind][0]
    if kind == "resistivity" and (found := _INCHES.search(words)):
        inches = int(found[1] or found[2])
        return "deep resistivity" if inches > 60 else "medium resistivity" if inches >= 25 else "shallow resistivity"
    if kind not in (*_GENERAL, "neutron counts"):
        return kind
    fitting = [
        own
        for own, phrases in built_in().qualifiers.items()
        if _electric(KINDS[own][0]) is role and phrases.longest_in(words)
    ]
    # "Micro spherically focused" is a micro log, and "near counts" are near.
    telling = [own for own in fitting if own in ("micro resistivity", "far neutron counts", "near neutron counts")]
    if "neutron porosity" in fitting and " count" not in words:
        return "neutron porosity"
    return next(iter(telling + fitting), kind)


def _speaks_of_no_log(words: str) -> bool:
    return built_in().words[NO_LOG].longest_in(_HARMLESS.sub(" ", words)) > 0


def _kinds_in_words(text: str) -> dict[Role, str]:
    """The kinds that a heading or a description names, by role."""
    words, vocabulary = spaced_words(text), built_in()
    lengths = {kind: phrases.longest_in(words) for kind, phrases in vocabulary.words.items()}
    if lengths.pop(NO_LOG) and _speaks_of_no_log(words):
        return {}
    # Of a role's kinds, a particular one wins over the general one, and a longer phrase over a shorter.
    named = sorted((kind for kind in lengths if lengths[kind]), key=lambda kind: (kind not in _GENERAL, lengths[kind]))
    best = {_electric(KINDS[kind][0]): kind for kind in named}
    if Role.GAMMA in best and Role.NEUTRON in best:
        del best[Role.GAMMA if best[Role.NEUTRON] == "neutron counts" else Role.NEUTRON]
    if len(best.keys() & _SPECTRAL) == 1 and best.get(Role.GAMMA) == "gamma":
        del best[Role.GAMMA]
    for role, others in _OVERRULES.items():
        if role in best:
            best = {own: kind for own, kind in best.items() if own not in others}
    return {KINDS[kind][0]: kind for kind in (_qualified(kind, words) for kind in best.values())}


def _claims_of_name(mnemonic: str) -> dict[Role, Claim] | None:
    """None if the name is that of a constant, a limit, a correction or a result."""
    vocabulary, name = built_in(), parse_name(mnemonic)
    entry = vocabulary.mnemonics.get(name.stem)
    if entry is not None:
        if entry.kind == NO_LOG:
            return None
        weight = CERTAIN if entry.certain else DOUBTFUL
        return {KINDS[entry.kind][0]: Claim(entry.kind, weight, entry.place + 0.5 * name.altered, "")}
    if sonde := _sonde(_SONDE.fullmatch(re.sub(r"_\d$", "", mnemonic_key(mnemonic).replace(" ", "")))):
        return {KINDS[sonde.kind][0]: sonde}
    claims = {
        role: Claim(kind, IN_WORDS, _UNLISTED, "") for role, kind in _kinds_in_words(unnumbered(mnemonic)).items()
    }
    parts = [part for part in name.parts if part not in ("POR", "PHI") or Role.NEUTRON not in claims]
    entries = [entry for part in parts if (entry := vocabulary.mnemonics.get(part))]
    is_logarithm = name.parts[:1] in (("LOG",), ("LG",), ("LN",)) and len(name.parts) > 1
    if is_logarithm or any(entry.kind == NO_LOG for entry in entries):
        return None
    if claims:
        return claims
    if vocabulary.has_fragment(NO_LOG, name.stem) or _speaks_of_no_log(spaced_words(mnemonic)):
        return None
    for order, entry in enumerate(entry for entry in entries if entry.certain):
        claim = Claim(entry.kind, FRAGMENT if order else PART_OF_NAME, _UNLISTED + entry.place, "its name")
        claims.setdefault(KINDS[entry.kind][0], claim)
    for kind, (role, _) in KINDS.items():
        if vocabulary.has_fragment(kind, name.stem):
            claims.setdefault(role, Claim(kind, FRAGMENT, 2 * _UNLISTED, "its name"))
    return claims


def _is_contradicted(role: Role, description: str) -> bool:
    words = spaced_words(description)
    contrary = built_in().contrary.get(_electric(role))
    return bool(contrary and contrary.longest_in(words)) and " correct" not in words and " compress" not in words


def _sharpened(claim: Claim, description: str) -> Claim:
    """The claim of a general name, with the detector or the sonde that the description adds."""
    is_listed = claim.place == int(claim.place) < _UNLISTED
    is_sonde = claim.kind in ("long electric log", "resistivity") and not is_listed
    if is_sonde and (sonde := _sonde(_SONDE.search(mnemonic_key(description)))):
        return claim._replace(kind=sonde.kind, place=sonde.place)
    kind = _qualified(claim.kind, spaced_words(description))
    return claim._replace(kind=kind) if claim.kind != "neutron counts" or kind.endswith("counts") else claim


def _with_description(claims: dict[Role, Claim], described: dict[Role, str]) -> dict[Role, Claim]:
    """The claims of a name, with the weight and the further claims that its description gives."""
    claims = dict(claims)
    for role, kind in described.items():
        other = next((own for own in claims if _electric(own) is _electric(role)), None)
        if other is None:
            claims[role] = Claim(kind, DESCRIBED, 2 * _UNLISTED, "its description")
        elif claims[other].weight == FRAGMENT:
            # A fragment tells less of the kind than a description does, and a mnemonic more.
            claims[role] = Claim(kind, FRAGMENT + DESCRIBED, claims.pop(other).place - 1, "its description")
        else:
            claims[other] = claims[other]._replace(weight=claims[other].weight + DESCRIBED)
    return claims


@lru_cache(maxsize=4096)
def claims_of(mnemonic: str, description: str) -> dict[Role, Claim]:
    """The roles that a curve's name and description speak for. The result is shared, and must not be changed."""
    if kind := declared_kind(description):
        return {} if kind == NO_LOG else {KINDS[kind][0]: Claim(kind, DECLARED, -1, "")}
    named = _claims_of_name(mnemonic)
    if named is None or name_parts(description) in ([], name_parts(mnemonic)):
        return named or {}
    vocabulary, words, described = built_in(), spaced_words(description), _kinds_in_words(description)
    is_of_no_log = not described and _speaks_of_no_log(words)
    claims = {}
    for role, claim in _with_description(named, described).items():
        is_described = any(_electric(own) is _electric(role) for own in described)
        # A weak name yields to any description of something else, and AK4 to one that says nothing of a sonic.
        is_weak = claim.weight < IN_WORDS and not is_described
        is_silent = not any(own.longest_in(words) for kind, own in vocabulary.words.items() if kind != NO_LOG)
        is_denied = is_of_no_log and (is_weak or (parse_name(mnemonic).altered and is_silent))
        if not (is_denied or (is_weak and described and claim.grounds) or _is_contradicted(role, description)):
            sharpened = _sharpened(claim, description)
            claims[KINDS[sharpened.kind][0]] = sharpened
    return claims
