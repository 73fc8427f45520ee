// A drag moves the boundary that it begins on, or else the view. A double click adds a boundary, or removes one.
// `drawn` shows the boundaries. `edited` takes the outcome to the server.
const NEAR = 7  // pixels
const range = plot.y_range, lines = drawn.data_source, depths = [...lines.data.depth]
const pixel = Math.abs(range.start - range.end) / plot.inner_height

function nearest(depth) {
  const distances = depths.map((own) => Math.abs(own - depth))
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity)
  return drawn.visible && least < NEAR * pixel ? distances.indexOf(least) : -1
}

switch (cb_obj.event_name) {
  case "panstart":
    plot.grip = {index: nearest(cb_obj.y), sy: cb_obj.sy, start: range.start, end: range.end}
    break
  case "pan": {
    const {index, sy, start, end} = plot.grip
    if (index >= 0) {
      depths[index] = Math.min(Math.max(cb_obj.y, range.end), range.start)
      lines.data = {depth: depths}
    } else {
      const [top, base] = range.bounds
      const shift = Math.min(Math.max((sy - cb_obj.sy) * pixel, top - end), base - start)
      range.setv({start: start + shift, end: end + shift})
    }
    break
  }
  case "panend":
    if (plot.grip.index >= 0) edited.data = {depth: depths}
    break
  case "doubletap": {
    const index = nearest(cb_obj.y)
    if (drawn.visible) edited.data = {depth: index < 0 ? [...depths, cb_obj.y] : depths.filter((_, place) => place != index)}
  }
}
