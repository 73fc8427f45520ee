"""A model read off the well's own logs. All its rules are this project's own.

`automatic` takes these steps, and each module has the figures of its rule:

1. `readings` keeps the depths that have all porosity logs, outside washouts and coal, and smooths a noisy log. It also
   chooses the logs to fit, and their errors.
2. `minerals` names the clean rock. Without PE, sand and carbonate do not mix, and each has sections of its own.
3. `counts` finds the scale of a count-rate neutron.
4. `zoning` splits the interval where its shale changes, and `end_points` reads clean rock and shale in each zone.
   `rocks` says which depths those are.
5. `water` finds RW and RMF, which follow a gradient of 30 °C a kilometre.
6. `uncertainty` says how well each constant is known.
7. `odd_beds` gives gas, organic shale, radioactive clean rock and an old well's pay zones of their own.
8. `calibration` moves the porosity logs to known porosities, if there are any.
"""
