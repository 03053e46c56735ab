// The table of cases, with a choice of its columns.
"use strict";

const TOPIC_NAMES = {label: "labels", setting: "settings", result: "results", plant: "plant size",
                     mesh: "mesh", run: "solver and time", path: "files"};
// Where the table is too wide for the window, these are left out in turn, until the reader chooses.
const DISPENSABLE_TOPICS = ["path", "run", "mesh", "plant"];

function cellOf(column, k) {
  const text = column.text(k), {kind, nWarnings} = sweep.cases[k];
  if (column === nameColumn)
    return element("td", {}, linkTo(k, pictureOf(k), element("span", {class: "text"}, shortName(k))));
  if (column === statusColumn)
    return element("td", {}, element("span", {class: `badge ${kind}`}, text));
  if (column === warningColumn && nWarnings > 0)
    return element("td", {}, element("button", {class: "badge warning", "data-case": k,
                                                title: "Show these warnings"}, text));
  if (column.isText || column === warningColumn || text === "")
    return element("td", {title: text}, element("span", {class: `text ${column.topic}`}, text));
  // The bar shows the number's size beside the largest of its column.
  const value = column.numbers[k], percent = 100 * Math.abs(value) / column.largest || 0;
  return element("td", {class: `number bar${value < 0 ? " negative" : ""}`, title: value,
                        style: `--size: ${percent}%`}, text);
}

class Table {
  // `onSort` is called when `order` has changed.
  constructor(onSort) {
    this.onSort = onSort;
    this.sorting = {column: null, sign: 1};
    this.order = () => 0;
    this.hasChosen = false;
    this.boxes = new Map();
    for (const [topic, name] of Object.entries(TOPIC_NAMES))
      if (columns.some(column => column.topic === topic)) {
        const box = element("input", {type: "checkbox", value: topic, checked: ""});
        box.onchange = () => {
          this.hasChosen = true;
          this.show(this.cases);
        };
        this.boxes.set(topic, box);
        byId("topics").append(" ", element("label", {}, box, name));
      }
  }

  heading(column) {
    const {column: sorted, sign} = this.sorting;
    const button = element("button", {class: "text", title: `Sort by ${column.heading}`},
                           column.heading);
    button.onclick = () => {
      this.sorting = {column, sign: column === sorted ? -sign : 1};
      this.order = orderBy(column, this.sorting.sign);
      this.onSort();
    };
    return element("th", column === sorted ? {"aria-sort": sign > 0 ? "ascending" : "descending"} : {},
                   button);
  }

  show(cases) {
    this.cases = cases;
    const shown = columns.filter(column => this.boxes.get(column.topic)?.checked ?? true);
    document.querySelector("#sheet thead").replaceChildren(
      element("tr", {}, ...shown.map(column => this.heading(column))));
    document.querySelector("#sheet tbody").replaceChildren(
      ...cases.map(k => element("tr", {}, ...shown.map(column => cellOf(column, k)))));
  }

  // The first topic with figures always stays.
  fit() {
    if (this.hasChosen)
      return;
    const sheet = byId("sheet"), kept = ["result", "plant", "mesh"].find(t => this.boxes.has(t));
    this.boxes.forEach(box => box.checked = true);
    this.show(this.cases);
    for (const topic of DISPENSABLE_TOPICS)
      if (topic !== kept && this.boxes.has(topic) && sheet.scrollWidth > sheet.clientWidth) {
        this.boxes.get(topic).checked = false;
        this.show(this.cases);
      }
  }
}
