// Sends the chosen files to the server, and then tells the drop zone's model their keys, or what went wrong.
async function saik3Upload(input, zone, limit) {
  const model = Bokeh.documents[0].get_model_by_id(zone)
  const files = [...input.files], keys = [], note = input.parentElement.querySelector(".held")
  const before = note.textContent
  let problem = ""
  input.value = ""
  for (const file of files) {
    if (file.size > limit) {
      problem = `${file.name} is larger than the limit of ${limit.toLocaleString("en")} bytes; split it`
      break
    }
    note.textContent = `Sending ${file.name}…`
    try {
      const answer = await fetch(`upload?name=${encodeURIComponent(file.name)}`, {method: "PUT", body: file})
      keys.push((await answer.json()).key)
    } catch {
      problem = `${file.name} could not be sent; check that it is a file, and that the disk has room`
      break
    }
  }
  note.textContent = before
  if (files.length) model.tags = [Date.now(), problem, ...keys]
}

// Presses or lifts a console key, by way of the check boxes that hold the keys.
function saik3Key(boxes, place) {
  const model = Bokeh.documents[0].get_model_by_id(boxes), down = model.active
  model.active = down.includes(place) ? down.filter((own) => own != place) : [...down, place]
}

// A file that misses its zone must not take the page's place.
for (const kind of ["dragover", "drop"]) {
  window.addEventListener(kind, (event) => {
    if (event.composedPath()[0].type != "file") event.preventDefault()
  })
}

// Bokeh takes a button that is held still for 0.3 s as a long press, and then ignores the drag. People aim first.
try {
  Bokeh.require("core/ui_gestures").UIGestures.press_threshold = 1e9
} catch (error) {
  console.warn("A drag must begin at once with this version of Bokeh.", error)
}

// Bokeh lays out and paints the whole page after each change of a text or a control. Once in a frame is enough.
try {
  let isDue = false
  const widget = Bokeh.require("models/widgets/widget").WidgetView.prototype
  widget.invalidate_layout = widget.compute_layout = () => {
    if (isDue) return
    isDue = true
    requestAnimationFrame(() => {
      isDue = false
      Bokeh.index.roots[0]?.invalidate_layout()
    })
  }
} catch (error) {
  console.warn("Results appear more slowly with this version of Bokeh.", error)
}
