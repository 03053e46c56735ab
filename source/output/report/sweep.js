// Connects the elements of sweep.html. The plot has all cases that pass the filter, and the
// pictures and the table a page of them.
"use strict";

// A browser lays out so many rows without a wait.
const PAGE_SIZE = 50;

// The cases that a note has singled out, those of them that pass the filter, and the page's start.
let pool = allCases, listed = allCases, first = 0;
const plot = new Plot(), table = new Table(list);

function showPage(start) {
  first = start;
  const cases = listed.slice(first, first + PAGE_SIZE);
  table.show(cases);
  byId("gallery").replaceChildren(...cases.map(k =>
    linkTo(k, pictureOf(k), element("span", {class: sweep.cases[k].kind}, shortName(k)))));
  byId("page").textContent = cases.length === 0 ? "No such case" :
    `${first + 1} to ${first + cases.length} of ${listed.length}`;
  byId("previous").hidden = byId("next").hidden = listed.length <= PAGE_SIZE;
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + PAGE_SIZE >= listed.length;
}

function list() {
  listed = casesWith(byId("filter").value, pool).sort(table.order);
  byId("all").hidden = listed.length === allCases.length;
  showPage(0);
  plot.show(listed);
}

function singleOut(cases) {
  pool = cases;
  byId("filter").value = "";
  list();
}

// Also leaves only the notes that concern this case, or with no case all of them.
function showNotesOf(k) {
  sweep.casesOfNotes.forEach((cases, n) =>
    byId("notes").children[n].hidden = k !== null && cases.length > 0 && !cases.includes(k));
}

addEventListener("click", ({target: {dataset}}) => {
  if (dataset.note)
    singleOut(sweep.casesOfNotes[dataset.note]);
  if (dataset.case) {
    showNotesOf(Number(dataset.case));
    singleOut([Number(dataset.case)]);
    scrollTo(0, 0);
  }
});
byId("all").onclick = () => {
  showNotesOf(null);
  singleOut(allCases);
};
byId("filter").oninput = list;
byId("previous").onclick = () => showPage(first - PAGE_SIZE);
byId("next").onclick = () => showPage(first + PAGE_SIZE);
addEventListener("resize", () => {
  table.fit();
  plot.show(listed);
});

byId("comparison").hidden = false;
byId("gallery").hidden = sweep.pictures.length === 0;
list();
table.fit();
plot.show(listed);
