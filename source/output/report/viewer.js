// Draws `plant`, which viewer_data.cc defines, into the elements of viewer.html.
"use strict";

// From dark to light, so that the order also reads without colour vision.
const PALETTE = ["#46196b", "#35618f", "#1f9a8a", "#74cb57", "#ecd924"];
const INVERTED = new THREE.Color("#e01020"), UNKNOWN = new THREE.Color("#a0a0a0");
// In degrees. A narrow view distorts little, and holds a ball from four of its radii away.
const FIELD_OF_VIEW = 30, DISTANCE_IN_RADII = 4;
// A junction is shown with this many of its radii around it, which takes in the start of each arm.
const JUNCTION_SURROUNDINGS = 6;
// Together about 1, so that a face towards the viewer has the legend's colour.
const LAMP_LIGHT = 0.55, AMBIENT_LIGHT = 0.5;

function decode(base64, ArrayType) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i)
    bytes[i] = text.charCodeAt(i);
  return new ArrayType(bytes.buffer);
}

function paint(geometry, field) {
  const values = decode(plant.fields.get(field), Float32Array), isQuality = field === "quality";
  const known = values.filter(Number.isFinite);
  const low = isQuality ? 0 : known.reduce((a, b) => Math.min(a, b), known[0] ?? NaN);
  const high = isQuality ? 1 : known.reduce((a, b) => Math.max(a, b), known[0] ?? NaN);
  const stops = PALETTE.map(name => new THREE.Color(name)), last = stops.length - 1;
  const colours = new Float32Array(3 * values.length), colour = new THREE.Color();
  values.forEach((value, v) => {
    const place = last * ((value - low) / (high - low) || 0);
    const stop = Math.max(0, Math.min(last - 1, Math.floor(place)));
    colour.copy(stops[stop]).lerp(stops[stop + 1], place - stop);
    if (!Number.isFinite(value))
      colour.copy(UNKNOWN);
    else if (isQuality && value <= 0)
      colour.copy(INVERTED);
    colour.toArray(colours, 3 * v);
  });
  geometry.setAttribute("color", new THREE.BufferAttribute(colours, 3));
  document.getElementById("low").textContent = Number(low.toPrecision(4));
  document.getElementById("high").textContent = Number(high.toPrecision(4));
  document.getElementById("scale").style.background = `linear-gradient(to right, ${PALETTE})`;
}

function makeGeometry() {
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute("position",
                        new THREE.BufferAttribute(decode(plant.positions, Float32Array), 3));
  geometry.setIndex(new THREE.BufferAttribute(decode(plant.triangles, Uint32Array), 1));
  geometry.computeVertexNormals();
  geometry.computeBoundingBox();
  geometry.computeBoundingSphere();
  return geometry;
}

// Faces the plant's broad side, from a little above and aside.
function firstHeading(geometry, up) {
  const size = geometry.boundingBox.getSize(new THREE.Vector3());
  const [narrow, broad] = [0, 1, 2].filter(d => Math.abs(up.getComponent(d)) < 0.9)
    .sort((d, e) => size.getComponent(d) - size.getComponent(e));
  return new THREE.Vector3().setComponent(narrow, -1).setComponent(broad, 0.25)
    .addScaledVector(up, 0.2).normalize();
}

function startViewer() {
  const canvas = document.querySelector("#viewer canvas");
  const renderer = new THREE.WebGLRenderer({canvas, antialias: true});
  renderer.setPixelRatio(devicePixelRatio);
  renderer.setClearColor("white");
  const geometry = makeGeometry(), camera = new THREE.PerspectiveCamera(FIELD_OF_VIEW);
  camera.up.fromArray(plant.up).normalize();
  const lamp = new THREE.DirectionalLight("white", LAMP_LIGHT);
  lamp.position.set(0.3, 0.5, 1);
  camera.add(lamp, lamp.target);
  const material = new THREE.MeshLambertMaterial({vertexColors: THREE.VertexColors,
                                                  side: THREE.DoubleSide});
  const scene = new THREE.Scene().add(new THREE.Mesh(geometry, material), camera,
                                      new THREE.AmbientLight("white", AMBIENT_LIGHT));
  const controls = new THREE.OrbitControls(camera, canvas);
  controls.screenSpacePanning = true;

  function draw() {
    // The whole plant lies within the unit ball.
    camera.near = camera.position.distanceTo(controls.target) / 20;
    camera.far = camera.position.length() + 1.1;
    camera.updateProjectionMatrix();
    renderer.render(scene, camera);
  }

  function resize() {
    renderer.setSize(canvas.clientWidth, canvas.clientHeight, false);
    camera.aspect = canvas.clientWidth / canvas.clientHeight;
    draw();
  }

  function lookAt(centre, radius, heading) {
    controls.target.copy(centre);
    camera.position.copy(centre)
      .addScaledVector(heading, DISTANCE_IN_RADII * radius / Math.min(1, camera.aspect));
    controls.update();
    draw();
  }

  const field = document.querySelector("#viewer select");
  for (const name of plant.fields.keys())
    field.add(new Option(name.replaceAll("_", " "), name));
  field.onchange = () => {
    paint(geometry, field.value);
    draw();
  };
  const showWhole = () => lookAt(geometry.boundingSphere.center, geometry.boundingSphere.radius,
                                 firstHeading(geometry, camera.up));
  document.getElementById("whole").onclick = showWhole;
  document.querySelectorAll("#junctions button").forEach((button, j) => {
    button.hidden = false;
    button.onclick = () => {
      const {position, radius} = plant.junctions[j];
      lookAt(new THREE.Vector3().fromArray(position), JUNCTION_SURROUNDINGS * radius,
             camera.getWorldDirection(new THREE.Vector3()).negate());
      canvas.scrollIntoView({block: "nearest"});
    };
  });
  controls.addEventListener("change", draw);
  addEventListener("resize", resize);
  paint(geometry, field.value);
  resize();
  showWhole();
}

try {
  startViewer();
} catch (error) {
  document.getElementById("viewer").replaceChildren(
    `This browser cannot draw the plant, which needs WebGL (${error.message})`);
}
