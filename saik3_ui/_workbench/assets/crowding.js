// Boundaries that lie too close to tell apart would only veil the logs. They appear on zooming in.
const MOST_IN_VIEW = 70
const inView = [...drawn.data_source.data.depth].filter((depth) => range.end <= depth && depth <= range.start)
drawn.visible = inView.length <= MOST_IN_VIEW
