/** The limits of a plot's axes, which the reader may set. An empty box leaves the choice to the plot. */
class AxisLimits {
  /** @param {Plot} plot */
  constructor(plot) {
    /** @param {string} axis */
    const addBoxes = axis => {
      const boxes = ["from", "to"].map(end => element("input", {
        type: "number", step: "any", id: `${plot.name}-${axis}-${end}`, ariaLabel: `${plot.title}: ${axis} axis ${end}`,
        oninput: () => plot.update(),
      }));
      plot.controls.append(element("span", {}, `${axis} axis from `, boxes[0], " to ", boxes[1]));
      return boxes;
    };
    this.boxes = { x: addBoxes("x"), y: addBoxes("y") };
  }

  /**
   * @param {"x" | "y"} axis
   * @param {number[]} usual
   * @returns {{domain: number[], complaint: string}}
   */
  choose(axis, usual) {
    const boxes = this.boxes[axis];
    boxes.forEach((box, end) => box.placeholder = formatNumber(usual[end], 2));
    const domain = boxes.map((box, end) => box.value === "" ? usual[end] : box.valueAsNumber);
    if (domain[0] < domain[1] || boxes.every(box => box.value === "")) return { domain, complaint: "" };
    return { domain: usual, complaint: `The ${axis} axis must run from a lower number to a higher one, so its limits were not used.` };
  }
}
