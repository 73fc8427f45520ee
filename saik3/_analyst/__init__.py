"""What a log analyst would read off the logs where SAIK-3's lines fail, as they mostly do on real wells.

None of this is in the paper. It runs on the host, and its findings enter the machine as data: the scale of the
neutron, the clay at each depth, and the depths that cannot be pay. The machine then applies equations 34 to 36.
docs/saik3.md gives the rules in words, and docs/accuracy.md how their constants were chosen.
"""
