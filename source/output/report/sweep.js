// Sorts the table of cases by the column whose heading is clicked. Blank cells stay last.
"use strict";

const cases = document.querySelector("#cases tbody");
const headings = [...document.querySelectorAll("#cases th")];

function compareCells(a, b) {
  const [x, y] = [a, b].map(cell => Number(cell.dataset.value ?? cell.textContent));
  return isNaN(x - y) ? a.textContent.localeCompare(b.textContent, "en", {numeric: true}) : x - y;
}

headings.forEach((heading, column) => {
  const button = document.createElement("button");
  button.append(...heading.childNodes);
  heading.append(button);
  button.onclick = () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headings.forEach(other => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const isBlank = row => row.cells[column].textContent === "";
    cases.append(...[...cases.rows].sort(
      (a, b) => isBlank(a) - isBlank(b) || sign * compareCells(a.cells[column], b.cells[column])));
  };
});
