"""The papers' figures that can be recomputed, drawn again. Importing this loads matplotlib."""

from saik3_ui._validation.charts import dobroka, szendro, vermes

CHARTS = {"dobroka": dobroka.CHARTS, "szendro": szendro.CHARTS, "vermes": vermes.CHARTS}
