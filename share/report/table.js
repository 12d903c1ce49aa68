/** A table that sorts by any column and shows a page of rows at a time. Rows are numbers, which the columns turn into text. */
class PagedTable {
  /**
   * @param {string} id
   * @param {number} pageSize
   * @param {{pick: (row: number) => void, picked: () => number}} [picking] Makes the first cell of each row a button.
   */
  constructor(id, pageSize, picking) {
    this.pageSize = pageSize;
    this.picking = picking;
    /** @type {TableColumn[]} */
    this.columns = [];
    this.allColumns = this.columns;
    /** @type {number[]} */
    this.given = [];
    this.rows = this.given;
    this.first = 0;
    this.sorting = { title: "", direction: 1 };
    this.head = element("tr");
    this.body = element("tbody");
    this.place = element("span", { ariaLive: "polite" });
    this.previous = element("button", { onclick: () => this.turnTo(this.first - pageSize) }, "Previous");
    this.next = element("button", { onclick: () => this.turnTo(this.first + pageSize) }, "Next");
    this.pager = element("div", { className: "pager" }, this.previous, this.next, this.place);
    const table = element("table", {}, element("thead", {}, this.head), this.body);
    byId(id).append(element("div", { className: "scroller" }, table), this.pager);
  }

  /**
   * @param {TableColumn[]} columns
   * @param {number[]} rows In the order to show until a column is chosen, and among equals after that.
   */
  show(columns, rows) {
    this.allColumns = columns;
    this.columns = columns.filter(column => !column.savedOnly);
    this.given = rows;
    this.head.replaceChildren(...this.columns.map(column => element("th", { scope: "col", className: column.number ? "number" : "" },
      element("button", { title: column.hint || "", onclick: () => this.sortBy(column.title) }, column.title))));
    this.sort();
  }

  /** @param {string} title */
  sortBy(title) {
    this.sorting = { title, direction: this.sorting.title === title ? -this.sorting.direction : 1 };
    this.sort();
  }

  sort() {
    const { title, direction } = this.sorting;
    const at = this.columns.findIndex(column => column.title === title);
    for (const i of indices(this.columns.length))
      this.head.cells[i].ariaSort = i !== at ? null : direction > 0 ? "ascending" : "descending";
    this.rows = at < 0 ? this.given : sortRows(this.given, this.columns[at], direction);
    this.turnTo(0);
  }

  /** @param {number} first */
  turnTo(first) {
    const count = this.rows.length;
    const end = Math.min(count, first + this.pageSize);
    this.first = first;
    this.body.replaceChildren(...this.rows.slice(first, end).map(row => this.makeRow(row)));
    this.place.textContent = count ? `${formatCount(first + 1)} to ${formatCount(end)} of ${formatCount(count)}` : "Nothing matches.";
    this.previous.disabled = first === 0;
    this.next.disabled = end === count;
    this.pager.hidden = count > 0 && count <= this.pageSize;
    this.markPicked();
  }

  /**
   * Saves all rows, in the order on show, as CSV.
   * @param {string[]} contents For the file's name.
   */
  save(...contents) {
    /** @type {(column: TableColumn, row: number) => string} */
    const cell = (column, row) => column.number ? String(column.number(row) ?? "") : spreadsheetCell(column.text(row));
    const header = this.allColumns.map(column => spreadsheetCell(column.title));
    const lines = [header, ...this.rows.map(row => this.allColumns.map(each => cell(each, row)))];
    const file = new Blob(["\ufeff", ...lines.map(cells => `${cells.join(",")}\r\n`)], { type: "text/csv" });
    download(URL.createObjectURL(file), contents, "csv");
  }

  markPicked() {
    const picked = this.picking ? this.picking.picked() : -1;
    Array.from(this.body.rows).forEach((line, i) => line.ariaCurrent = this.rows[this.first + i] === picked ? "true" : null);
  }

  /** @param {number} row */
  makeRow(row) {
    const picking = this.picking;
    const cells = this.columns.map((column, i) => {
      const text = column.text(row);
      const plain = column.link && text ? outsideLink(text, column.link(row)) : text;
      const content = picking && i === 0 ? element("button", {}, text) : plain;
      const title = column.tip ? column.tip(row) : text.length > 18 ? text : "";
      return element("td", { className: column.number ? "number" : "", title }, content);
    });
    return element("tr", picking ? { className: "pickable", onclick: () => picking.pick(row) } : {}, ...cells);
  }
}

/**
 * Text that a spreadsheet would run as a formula gets a leading apostrophe, as in -out_csv.
 * @param {string} text
 */
function spreadsheetCell(text) {
  const safe = text.replace(/^[=+\-@\t\r]/, "'$&");
  return /[",\r\n]/.test(safe) ? `"${safe.replace(/"/g, '""')}"` : safe;
}

/**
 * Empty cells come last in either direction.
 * @param {number[]} rows
 * @param {TableColumn} column
 * @param {number} direction 1 or -1
 */
function sortRows(rows, { text, number }, direction) {
  const filled = rows.filter(row => text(row) !== "");
  filled.sort((a, b) => direction * (number ? Number(number(a)) - Number(number(b)) : collator.compare(text(a), text(b))));
  return filled.concat(rows.filter(row => text(row) === ""));
}

/**
 * @param {string} title
 * @param {Value[]} values One per row.
 * @param {(value: any) => string} format
 * @param {string} [hint]
 * @returns {TableColumn}
 */
function numberColumn(title, values, format, hint) {
  return { title, hint, text: row => format(values[row]), number: row => values[row] };
}

/**
 * @param {string} title
 * @param {string[]} texts One per row.
 * @returns {TableColumn}
 */
function textColumn(title, texts) {
  return { title, text: row => texts[row] };
}
