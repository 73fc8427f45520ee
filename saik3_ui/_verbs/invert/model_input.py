"""The model that a verb is asked to use, and the model file that a verb leaves for editing."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from algol_ports.inversion import Basis, Model, format_model, parse_model, preset
from algol_ports.inversion.internal import PRESETS, adjusted, model_for, with_equations
from saik3_ui._shared.report import Report, untouched_outputs
from tapes import InputError, Well
from tapes.common.known_porosity import KnownPorosity
from tapes.internal.files import naming, read_bytes, read_lines

MODEL_FILE = "model.toml"


@dataclass(frozen=True, kw_only=True)
class ModelChoice:
    """A model and the changes to it. `name` is a preset or a file, and None asks for an estimate from the logs."""

    name: str | None = None
    values: Mapping[str, float] = field(default_factory=dict)
    equations: Mapping[str, str] = field(default_factory=dict)
    logs: Sequence[str] | None = None
    curves: Mapping[str, str] = field(default_factory=dict)
    minerals: Sequence[str] | None = None
    unknown: Mapping[str, str] = field(default_factory=dict)
    bases: tuple[Basis, ...] = ()

    @property
    def files(self) -> list[Path]:
        """The model file, if one is named."""
        return [] if self.name is None or self.name in PRESETS else [Path(self.name)]

    def _named(self) -> Model:
        if not self.files:
            return preset(self.name or "shaly-sand")
        (path,) = self.files
        if not path.exists():
            raise InputError(f"{path} is neither a file nor a preset; the presets are {', '.join(PRESETS)}")
        with naming(path):
            return parse_model("\n".join(read_lines(read_bytes(path), None, [])))

    def load(self) -> Model:
        """The model that is named, or else the preset shaly-sand, with `values` and `equations`."""
        return with_equations(self._named().with_values(**self.values), self.equations)

    def resolve(self, estimate: Callable[..., Model]) -> Model:
        """The model that is named, or else the one that `estimate` reads off the logs, with all the changes."""
        if self.name is None:
            model = estimate(values=self.values, logs=self.logs, curves=self.curves, minerals=self.minerals)
            model = with_equations(model, self.equations)
        else:
            model = adjusted(self.load(), self.logs, self.curves, self.minerals)
        return self._with_unknowns(model)

    def for_well(self, well: Well, known: KnownPorosity | None, neutron_kind: str | None) -> Model:
        """The model that `invert` takes for this well, with all the changes."""
        model = model_for(
            well,
            None if self.name is None else self.load(),
            values=self.values,
            logs=self.logs,
            curves=self.curves,
            minerals=self.minerals,
            calibrate=known,
            neutron_kind=neutron_kind,
            equations=self.equations,
        )
        return self._with_unknowns(model)

    def _with_unknowns(self, model: Model) -> Model:
        return replace(model, unknown={**model.unknown, **self.unknown}, bases=model.bases + self.bases)


def write_model(report: Report, model: Model) -> None:
    """Write model.toml, but never over one that was edited. If that is the input, the model goes beside it."""
    target, text, name = report.output.folder / MODEL_FILE, format_model(model), MODEL_FILE
    if target.is_file():
        if any(target.samefile(path) for path in report.inputs):
            name = "model-used.toml"
        elif target not in untouched_outputs(target.parent) and target.read_bytes() != text.encode():
            raise InputError(
                f"{target} has been edited and would be replaced; use it with --model {target}, move it, or choose "
                "another folder"
            )
    report.path(name).write_text(text, encoding="utf-8", newline="\n")
