"""The response equations in plain NumPy, written from their formulas and sharing no code with the kernel."""

import numpy as np


def logs_of(model, p, zone=0):
    """The model's logs for a mapping of parameters, which may be arrays."""
    c, p = model.constants_in(zone), dict(p)
    solids = ["SH", *model.minerals]
    if model.tie_sx0:
        p["SX0"] = p["SW"] ** c["SWEXP"]
    if model.balance:
        p[model.balance] = 1 - p["POR"] - sum(p[f"V{s}"] for s in solids if f"V{s}" != model.balance)
    por, sx0, vsh = p["POR"], p["SX0"], p["VSH"]
    m, a, n = (p.get(name, c[name]) for name in ("BM", "BA", "BN"))
    sch, gas = 1 - sx0, c["DECH"] < 0.25

    def rock(prefix):
        return sum(p[f"V{s}"] * c[prefix + s] for s in solids)

    contrast = (1.11 - 0.15 * c["PMF"]) * c["DEMF"] - (1.24 if gas else 1.15) * c["DECH"]
    density = por * (c["DEMF"] - 1.07 * sch * contrast) + rock("DE")

    def activity(log):
        fluids = por * (sx0 * c[log + "MF"] * c["DEMF"] + sch * c[log + "CH"] * c["DECH"])
        return (fluids + sum(p[f"V{s}"] * c[log + s] * c["DE" + s] for s in solids)) / density

    def neutron():
        h = 2.2 * c["DECH"] if gas else c["DECH"] + 0.3
        excavation = 2 * por**2 * c["SCHB"] * sch * (1 - h) * (1 - sch * (1 - h))
        fluid = c["PORNMF"] - c["SCHB"] * sch * (1 - h / (c["DEMF"] * (1 - c["PMF"])))
        return por * fluid - excavation + rock("PORN")

    def sonic():
        fluid = sx0 * c["ATMF"] + sch * 1.11 * ((c["DECH"] - 0.05) * c["ATO"] + (0.95 - c["DECH"]) * c["ATG"])
        if model.sonic == "wyllie":
            return por * fluid + rock("AT") + (c["CP"] - 1) * por * (fluid - c["AT" + model.minerals[0]])
        return 1 / ((1 - por) ** 2 * sum(p[f"V{s}"] for s in solids) / rock("AT") + por / fluid)

    def resistivity(water, shale, s):
        if model.resistivity == "indonesia":
            return ((vsh ** (1 - vsh / 2) / np.sqrt(shale) + por ** (m / 2) / np.sqrt(a * water)) * s ** (n / 2)) ** -2
        return 1 / (por**m * s**n / (a * water) + (vsh * s / shale if model.resistivity == "simandoux" else 0))

    def potential():
        if model.sp == "saraband":
            return c["SPSH"] + por * sx0 * (c["SPSD"] - c["SPSH"]) / (por * sx0 + c["PORCL"] * vsh)
        return c["SPSD"] + por * c["SPCHC"] * sch - vsh * (c["SPSD"] - c["SPSH"])

    equations = {
        "SP": potential,
        "PORN": neutron,
        "NEUT": lambda: np.exp(p["NEUTA"]) * ((neutron() + 0.05) / 0.15) ** -p["NEUTB"],
        "DEN": lambda: density,
        "PE": lambda: 1.0704 * (por * (sx0 * c["UPEMF"] + sch * c["UPECH"]) + rock("UPE")) / (density + 0.1883),
        "AT": sonic,
        "RS": lambda: resistivity(c["RMF"], c.get("RSHS", c["RSH"]), sx0),
        "RD": lambda: resistivity(c["RW"], c["RSH"], p["SW"]),
    }
    return np.stack([equations[log]() if log in equations else activity(log) for log in model.logs], axis=-1)
