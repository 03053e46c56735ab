// Turns `sweep`, which sweep_data.cc defines, into columns for the table and the plot. A case is
// known by its position in `sweep.cases`.
"use strict";

const allCases = sweep.cases.map((_, k) => k);
// Every folder's name starts alike, which would only take room.
const withoutPrefix = name => name.replace(/^case_(?=.)/, "");
const shortName = k => withoutPrefix(sweep.cases[k].name);
const compareTexts = new Intl.Collator("en", {numeric: true}).compare;

// Paths mostly differ at their ends, which a narrow place would cut off.
function withoutCommonFolder(paths) {
  const given = paths.filter(Boolean);
  let folder = given[0]?.replace(/[^/]*$/, "") ?? "";
  for (const path of given)
    while (!path.startsWith(folder))
      folder = folder.replace(/[^/]*\/$/, "");
  return paths.map(path => path.slice(folder.length));
}

// Adds `text(k)`, which is empty where a case has no value, and `numbers`, if all values are such.
// A label or a setting is shown as it was written, even where it reads as a number.
function makeColumn({heading, topic, values}) {
  if (topic === "path")
    values = withoutCommonFolder(values);
  const isBlank = value => value === null || value === "";
  const isText = values.some(value => typeof value === "string");
  const numbers = values.map(value => isBlank(value) || value === "NA" ? NaN : Number(value));
  const written = new Set(values.filter(value => !isBlank(value) && value !== "NA"));
  // Labels such as 007, or 1.1 beside 1.10, are names.
  const areNames = topic === "label" && ([...written].some(value => /^0\d/.test(value)) ||
                                         new Set([...written].map(Number)).size < written.size);
  const isNumeric = !isText || (!areNames && [...written].every(value =>
    /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(value) && Number.isFinite(Number(value))));
  const [low, high] = rangeOf(numbers);
  return {
    heading, topic, isText,
    numbers: isNumeric && low <= high ? numbers : null,
    largest: Math.max(-low, high),
    isEmpty: values.every(isBlank),
    nDistinct: new Set(values.filter(value => !isBlank(value))).size,
    text: k => isBlank(values[k]) ? "" : isText ? values[k] : formatted(values[k])};
}

function ownColumn(heading, topic, valueOf) {
  return makeColumn({heading, topic, values: sweep.cases.map(valueOf)});
}

const nameColumn = ownColumn("case", "outcome", one => withoutPrefix(one.name));
const statusColumn = ownColumn("status", "outcome", one => one.status);
const warningColumn =
  ownColumn("warnings", "outcome", one => one.kind === "pending" ? null : one.nWarnings);

function readColumns(topic) {
  return sweep.columns.filter(column => column.topic === topic).map(makeColumn)
    .filter(column => !column.isEmpty);
}

// Results come before the plant's size, the mesh and paths.
const columns = [nameColumn, ...["label", "setting"].flatMap(readColumns),
                 statusColumn, warningColumn,
                 ...["result", "plant", "mesh", "run", "path"].flatMap(readColumns)];

const columnsIn = topic => columns.filter(column => column.topic === topic);

// Compares two cases by a column. Those without a value come last in either direction.
function orderBy(column, sign = 1) {
  const {numbers, text} = column;
  const isBlank = k => numbers ? Number.isNaN(numbers[k]) : text(k) === "";
  return (a, b) => isBlank(a) - isBlank(b) ||
    sign * ((numbers ? numbers[a] - numbers[b] : compareTexts(text(a), text(b))) || 0);
}

// The different texts of some cases in a column, in order.
function categoriesOf(column, cases) {
  const someCaseOf = new Map(cases.map(k => [column.text(k), k]));
  return [...someCaseOf.values()].sort(orderBy(column)).map(column.text);
}

// Those of some cases that have each of the words in one of their texts.
function casesWith(words, cases) {
  const wanted = words.toLowerCase().split(/\s+/).filter(Boolean).map(withoutPrefix);
  const searched = columns.filter(column => column.isText);
  return cases.filter(k => wanted.every(word =>
    searched.some(column => column.text(k).toLowerCase().includes(word))));
}

// An empty frame for a case that has no picture, or whose picture is not beside the page.
function pictureOf(k) {
  const {picture, status, kind} = sweep.cases[k];
  const frame = () => element("span", {class: "picture", "data-why": kind === "ok" ? "" : status});
  if (picture === null)
    return frame();
  const image = element("img", {class: "picture", alt: "", loading: "lazy",
                                src: sweep.pictures[picture]});
  image.onerror = () => image.replaceWith(frame());
  return image;
}

function linkTo(k, ...children) {
  const {link, name} = sweep.cases[k];
  return element("a", link ? {href: link, title: name} : {title: name}, ...children);
}
