// The table of cases, with a choice of its columns.
"use strict";

const TOPIC_NAMES = {label: "labels", setting: "settings", result: "results", plant: "plant size",
                     mesh: "mesh", run: "solver and time", path: "files"};
// Where the table is too wide for the window, these are left out in turn, until the reader chooses.
const DISPENSABLE_TOPICS = ["path", "run", "mesh", "plant"];

function cellOf(column, k) {
  const text = column.text(k), {kind, nWarnings} = sweep.cases[k];
  if (column === nameColumn)
    return element("td", {},
                   linkTo(k, pictureOf(k), element("span", {class: "text"}, shortName(k))));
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
    this.leftOut = new Set();
    this.boxes = new Map();
    for (const [topic, name] of Object.entries(TOPIC_NAMES))
      if (columnsIn(topic).length > 0) {
        const box = element("input", {type: "checkbox", value: topic});
        box.onchange = () => {
          this.hasChosen = true;
          for (const column of columnsIn(topic))
            if (box.checked)
              this.leftOut.delete(column);
            else
              this.leftOut.add(column);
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
    const direction = sign > 0 ? "ascending" : "descending";
    return element("th", column === sorted ? {"aria-sort": direction} : {}, button);
  }

  show(cases) {
    this.cases = cases;
    const isShown = column => !this.leftOut.has(column), shown = columns.filter(isShown);
    for (const [topic, box] of this.boxes) {
      box.checked = columnsIn(topic).every(isShown);
      box.indeterminate = !box.checked && columnsIn(topic).some(isShown);
    }
    document.querySelector("#sheet thead").replaceChildren(
      element("tr", {}, ...shown.map(column => this.heading(column))));
    document.querySelector("#sheet tbody").replaceChildren(
      ...cases.map(k => element("tr", {}, ...shown.map(column => cellOf(column, k)))));
  }

  // Leaves columns out until the first topic with figures fits the window: the later topics whole,
  // and then labels and settings one at a time.
  fit() {
    if (this.hasChosen)
      return;
    this.leftOut.clear();
    this.show(this.cases);
    const sheet = byId("sheet"), headings = sheet.querySelectorAll("th");
    let excess = sheet.scrollWidth - sheet.clientWidth;
    const kept = ["result", "plant", "mesh"].find(topic => this.boxes.has(topic));
    const singles = columns.filter(({topic}) => topic === "label" || topic === "setting").reverse();
    const repeatsName = column => allCases.every(k => column.text(k) === shortName(k));
    for (const group of [singles.filter(repeatsName),
                         ...DISPENSABLE_TOPICS.filter(topic => topic !== kept).map(columnsIn),
                         ...singles.map(column => [column])])
      if (excess > 0)
        for (const column of group.filter(one => !this.leftOut.has(one))) {
          this.leftOut.add(column);
          excess -= headings[columns.indexOf(column)].getBoundingClientRect().width;
        }
    this.show(this.cases);
  }
}
