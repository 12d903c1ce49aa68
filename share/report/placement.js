// Places names beside points, so that none covers a point, another name or its line. All lengths are in pixels.

const labelHeight = 14;
/** From a point to its name. */
const labelDistances = [3, 8, 14, 22, 32, 44, 58, 75, 95, 120, 150, 190, 240];
/** The sides come first, since a name is read along them. */
const labelDirections = [0, 8, 1, 7, 15, 9, 2, 6, 14, 10, 3, 5, 4, 13, 11, 12]
  .map(i => [Math.cos(i * Math.PI / 8), -Math.sin(i * Math.PI / 8)]);

/** Tells in constant time whether a box touches any of the points, by a summed-area table. */
class PointMap {
  /**
   * @param {Point[]} points
   * @param {number} radius
   * @param {number} width
   * @param {number} height
   */
  constructor(points, radius, width, height) {
    this.radius = radius;
    this.width = Math.ceil(width);
    this.height = Math.ceil(height);
    this.sums = new Int32Array((this.width + 2) * (this.height + 2));
    const step = this.width + 2;
    for (const { x, y } of points) ++this.sums[this.cell(x + 1, y + 1)];
    for (let i = step + 1; i < this.sums.length; ++i)
      if (i % step > 0) this.sums[i] += this.sums[i - 1] + this.sums[i - step] - this.sums[i - step - 1];
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  cell(x, y) {
    return Math.floor(Math.max(0, Math.min(y, this.height + 1))) * (this.width + 2) + Math.floor(Math.max(0, Math.min(x, this.width + 1)));
  }

  /** @param {Box} box */
  count({ left, top, right, bottom }, margin = this.radius) {
    const [x1, y1, x2, y2] = [left - margin, top - margin, right + margin + 1, bottom + margin + 1];
    return this.sums[this.cell(x2, y2)] - this.sums[this.cell(x1, y2)] - this.sums[this.cell(x2, y1)] + this.sums[this.cell(x1, y1)];
  }

  /** @param {Box} box */
  hasRoomFor(box) {
    return box.left >= 1 && box.top >= 0 && box.right <= this.width && box.bottom < this.height && this.count(box) === 0;
  }

  /**
   * How much of a line runs over other points. Its last stretch counts many times, since the name would seem to be such a point's.
   * @param {Leader} line
   * @param {number} margin Within which it counts as running over one.
   */
  coveredLength({ x, y, x2, y2 }, margin) {
    const length = Math.hypot(x2 - x, y2 - y);
    let covered = 0;
    for (let along = this.radius + 3; along < length; along += 3) {
      const [left, top] = [x + (x2 - x) * along / length, y + (y2 - y) * along / length];
      if (this.count({ left, top, right: left, bottom: top }, margin) > 0) covered += along > length - 20 ? 90 : 3;
    }
    return covered;
  }
}

/** @type {(a: Box, b: Box) => boolean} */
const boxesTouch = (a, b) => a.left < b.right + 3 && b.left < a.right + 3 && a.top < b.bottom + 1 && b.top < a.bottom + 1;

/** @type {(line: Leader, x: number, y: number) => number} */
const sideOf = (line, x, y) => Math.sign((line.x2 - line.x) * (y - line.y) - (line.y2 - line.y) * (x - line.x));

/** @type {(a: Leader, b: Leader) => boolean} */
const linesCross = (a, b) => sideOf(a, b.x, b.y) * sideOf(a, b.x2, b.y2) < 0 && sideOf(b, a.x, a.y) * sideOf(b, a.x2, a.y2) < 0;

/** @type {(line: Leader, box: Box) => boolean} */
function lineTouchesBox(line, { left, top, right, bottom }) {
  const { x, y, x2, y2 } = line;
  if (Math.max(x, x2) < left || Math.min(x, x2) > right || Math.max(y, y2) < top || Math.min(y, y2) > bottom) return false;
  return Math.abs(sideOf(line, left, top) + sideOf(line, right, top) + sideOf(line, left, bottom) + sideOf(line, right, bottom)) < 4;
}

/**
 * A box that lies beyond the end of a line from the point.
 * @param {Point} point
 * @param {number} width Of the text.
 * @param {number} distance
 * @param {number[]} direction
 * @returns {Box & Leader}
 */
function labelAt({ x, y }, width, distance, [dx, dy]) {
  const [x2, y2] = [x + distance * dx, y + distance * dy];
  const outward = Math.max(Math.abs(dx), Math.abs(dy));
  const left = x2 + (Math.max(-1, Math.min(3 * dx, 1)) - 1) * width / 2;
  const top = y2 + ((Math.abs(dx) > 0.3 ? dy / outward : Math.sign(dy)) - 1) * labelHeight / 2;
  return { x, y, x2, y2, left, top, right: left + width, bottom: top + labelHeight };
}

/**
 * The free place with the shortest line, and the fewest crossings; none if there is no room.
 * @param {Point} point
 * @param {number} width
 * @param {PointMap[]} maps Of all points, and of those that stand out.
 * @param {(Box & Leader)[]} placed
 */
function bestPlace(point, width, [map, outstanding], placed) {
  let best = null;
  let least = Infinity;
  for (const distance of labelDistances)
    for (const direction of labelDirections) {
      if (distance >= least) return best;
      const label = labelAt(point, width, map.radius + distance, direction);
      if (!map.hasRoomFor(label)) continue;
      if (placed.some(other => boxesTouch(label, other) || lineTouchesBox(label, other) || lineTouchesBox(other, label))) continue;
      const crossings = placed.filter(other => linesCross(label, other)).length;
      const cost = distance + 2 * map.coveredLength(label, 2) + 20 * outstanding.coveredLength(label, 5) + 60 * crossings;
      if (cost < least) [best, least] = [label, cost];
    }
  return best;
}

/**
 * Fills the data "labels" of a plot that has labelMarks().
 * @param {VegaView} view
 * @param {Spec[]} wanted Rows with x, y and label, the most important first.
 * @param {Spec[]} rows All that are drawn.
 * @param {number} radius Of the largest point.
 * @param {Spec[]} marked Further rows that stand out.
 * @returns {string} A sentence on those that found no room.
 */
function showLabels(view, wanted, rows, radius, marked = []) {
  const mostLabels = 200;
  const [toX, toY] = [view.scale("x"), view.scale("y")];
  /** @param {Spec} row */
  const locate = row => ({ x: toX(row.x), y: toY(row.y) });
  const maps = wanted.length === 0 ? [] :
    [rows, [...wanted, ...marked]].map(own => new PointMap(own.map(locate), radius, view.width(), view.height()));
  /** @type {(Box & Leader & Spec)[]} */
  const placed = [];
  const crowded = wanted.filter((row, i) => {
    const text = row.label.length > 28 ? `${row.label.slice(0, 27)}…` : row.label;
    const place = i < mostLabels && bestPlace(locate(row), textWidth(text) + 3, maps, placed);
    if (place) placed.push({ ...place, text, protein: row.protein });
    return !place;
  });
  view.data("labels", placed);
  return crowded.length ? `There is no room for the name of ${someNames(crowded.map(row => row.label))}.` : "";
}

/** The names on white, each with a line from its point. */
function labelMarks() {
  const field = (/** @type {string} */ name) => ({ field: name });
  const ink = { value: colours.ink };
  const box = { x: field("left"), y: field("top"), x2: field("right"), y2: field("bottom") };
  return [
    mark("rule", "labels", { x: field("x"), y: field("y"), x2: field("x2"), y2: field("y2"), stroke: ink, strokeWidth: 0.6 }),
    mark("rect", "labels", { ...box, fill: { value: "#fff" }, opacity: 0.8 }),
    mark("text", "labels", { x: { field: "left", offset: 1.5 }, y: { field: "bottom", offset: -3 }, text: field("text"), fill: ink }),
  ].map(each => ({ ...each, interactive: false }));
}
