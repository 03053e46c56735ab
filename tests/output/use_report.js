// Uses a report as a reader would, and appends what was seen as JSON.
"use strict";

const seen = {
  title: document.querySelector("h1").textContent,
  links: [...document.links].map(link => link.getAttribute("href")),
  markup: document.querySelectorAll("b").length,
  requests: performance.getEntriesByType("resource").length,
};

function rows(id) {
  return [...document.querySelectorAll(`#${id} tr`)]
    .map(row => [...row.cells].map(cell => cell.textContent));
}

// Counts the plant's pixels, its dark blue and its yellow ones, and sums where they lie.
function look(canvas) {
  const {width, height} = canvas;
  const copy = new OffscreenCanvas(width, height).getContext("2d");
  copy.drawImage(canvas, 0, 0);
  const pixels = copy.getImageData(0, 0, width, height).data;
  const view = {plant: 0, blue: 0, yellow: 0, place: 0};
  for (let p = 0; p < width * height; ++p) {
    const [red, green, blue] = pixels.subarray(4 * p, 4 * p + 3);
    const isPlant = blue < 200;
    view.plant += isPlant / (width * height);
    view.blue += blue > 1.5 * green;
    view.yellow += red > 3 * blue;
    view.place += isPlant * p;
  }
  return view;
}

const view = document.querySelector("canvas");
if (view) {
  const mouse = (type, clientX) =>
    view.dispatchEvent(new MouseEvent(type, {clientX, clientY: 300, bubbles: true}));
  const select = document.querySelector("select");
  seen.fields = [...select.options].map(option => option.value);
  seen.legend = ["low", "high"].map(id => Number(document.getElementById(id).textContent));
  const actions = {
    whole: () => document.getElementById("whole").click(),
    turned: () => [mouse("mousedown", 300), mouse("mousemove", 400), mouse("mouseup", 400)],
    zoomed: () => [1, 2, 3].map(() => view.dispatchEvent(new WheelEvent("wheel", {deltaY: -1}))),
    junction: () => document.querySelector("#junctions button").click(),
    again: () => actions.whole(),
    quality: () => [select.value = "quality", select.dispatchEvent(new Event("change"))],
  };
  for (const [name, act] of Object.entries(actions)) {
    act();
    seen[name] = look(view);
  }
}
seen.histogram = [...document.querySelectorAll("rect title")].map(bar => parseInt(bar.textContent));
for (const id of ["figures", "fidelity", "junctions", "repairs", "cases", "failures"])
  seen[id] = rows(id);
seen.sorted = [...document.querySelectorAll("#cases th button")].map(button => {
  button.click();
  button.click();
  return rows("cases").slice(1).map(row => row[0]);
});
document.body.appendChild(document.createElement("output")).textContent = JSON.stringify(seen);
