// Writes the values at the pointer's depth into the heads of the tracks. Each <output> names its column of `samples`.
const depths = samples.data.depth, isInside = cb_obj.event_name == "mousemove" && depths.length > 0
let row = 0
for (let other = 1; other < depths.length; other++) {
  if (Math.abs(depths[other] - cb_obj.y) < Math.abs(depths[row] - cb_obj.y)) row = other
}
for (const output of Bokeh.index.find_one(heads)?.shadow_el.querySelectorAll("output") ?? []) {
  const {column, label} = output.dataset, value = samples.data[column]?.[row]
  const digits = Number.isFinite(value) ? String(Number(value.toPrecision(column == "depth" ? 7 : 4))) : "–"
  output.textContent = isInside ? (label ?? "") + digits : ""
}
