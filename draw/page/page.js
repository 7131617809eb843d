/* global legs */
const clamp = (x, low, high) => Math.max(low, Math.min(x, high));

function addShape(parent, name, attributes) {
  const shape = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", name));
  for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, value);
  return shape;
}

// A Viewer shows the part of a drawing around its centre (x, y), at a scale in pixels for each unit.
class Viewer {
  static tallest = 660; // pixels, so that a figure fits a laptop's screen with its title
  static detailHeight = 340;
  static leastLegible = 0.3; // of the natural size

  constructor(figure) {
    this.box = figure.querySelector(".view");
    this.svg = this.box.querySelector("svg");
    ({width: this.width, height: this.height} = this.svg.viewBox.baseVal);
    [this.x, this.y] = [0, this.height / 2];
    this.listenToPointers();
    this.box.addEventListener("keydown", event => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.press(event.key)) event.preventDefault();
    });
    const tools = figure.querySelector(".tools");
    tools.hidden = false;
    tools.addEventListener("click", event => this.press(event.target.value));
    this.layOut();
    new ResizeObserver(() => this.layOut()).observe(figure);
  }

  // A drawing that is too long to be read whole gets an overview, and below it a part at its natural size.
  layOut() {
    if (this.box.clientWidth === this.boxWidth || this.box.clientWidth === 0) return;
    this.boxWidth = this.box.clientWidth;
    const largest = 1.25;
    const fit = height => Math.min(largest, this.boxWidth / this.width, height / this.height);
    const isLong = fit(Viewer.tallest) < Viewer.leastLegible && this.width > 2 * this.height;
    this.scale = isLong ? 1 : fit(Viewer.tallest);
    this.boxHeight = Math.ceil(isLong ? Math.min(this.height, Viewer.detailHeight) : this.height * this.scale);
    this.fit = fit(this.boxHeight);
    Object.assign(this.svg.style, {width: "100%", height: `${this.boxHeight}px`});
    if (isLong && !this.window) this.addOverview();
    this.draw();
  }

  addOverview() {
    const overview = Object.assign(document.createElement("div"), {className: "overview", title: "The whole picture. Click to see a part below."});
    this.box.before(overview);
    const whole = overview.appendChild(this.svg.cloneNode(true));
    whole.querySelector("#parcel")?.remove();
    whole.removeAttribute("style");
    whole.setAttribute("viewBox", `0 0 ${this.width} ${this.height}`);
    whole.setAttribute("preserveAspectRatio", "none");
    whole.setAttribute("aria-hidden", "true");
    this.window = addShape(whole, "rect", {class: "window"});
    const go = event => {
      if (event.buttons === 0) return;
      const {left, top, width, height} = whole.getBoundingClientRect();
      this.centre({X: (event.clientX - left) / width * this.width, Y: (event.clientY - top) / height * this.height});
    };
    overview.addEventListener("pointerdown", go);
    overview.addEventListener("pointermove", go);
  }

  draw() {
    if (!this.boxWidth) return; // a frame may run before it has a size
    const across = this.boxWidth / this.scale, down = this.boxHeight / this.scale;
    const keepInside = (centre, seen, whole) => seen >= whole ? whole / 2 : clamp(centre, seen / 2, whole - seen / 2);
    this.x = keepInside(this.x, across, this.width);
    this.y = keepInside(this.y, down, this.height);
    this.svg.setAttribute("viewBox", `${this.x - across / 2} ${this.y - down / 2} ${across} ${down}`);
    this.svg.style.setProperty("--shrink", 1 / this.scale);
    // A finger scrolls the page, unless it is needed to reach what lies above or below.
    this.box.style.touchAction = down < this.height - 1 && !this.window ? "none" : "pan-y";
    const seen = {x: this.x - across / 2, y: this.y - down / 2, width: across, height: down};
    for (const [key, value] of Object.entries(seen)) this.window?.setAttribute(key, value);
  }

  centre({X, Y}) {
    [this.x, this.y] = [X, Y];
    this.draw();
  }

  pan(right, down) {
    this.x += right / this.scale;
    this.y += down / this.scale;
    this.draw();
  }

  // zoom keeps a place still, which is given in pixels from the centre.
  zoom(factor, right = 0, down = 0) {
    const closest = 40;
    this.x += right / this.scale;
    this.y += down / this.scale;
    this.scale = clamp(this.scale * factor, this.fit, closest);
    this.pan(-right, -down);
  }

  zoomAt(factor, {clientX, clientY}) {
    const box = this.box.getBoundingClientRect();
    this.zoom(factor, clientX - box.left - box.width / 2, clientY - box.top - box.height / 2);
  }

  // reveal brings a point into view.
  reveal(point) {
    const isNear = (distance, pixels) => Math.abs(distance) * this.scale < 0.4 * pixels;
    if (!isNear(point.X - this.x, this.boxWidth) || !isNear(point.Y - this.y, this.boxHeight)) this.centre(point);
  }

  // press reports whether the key means something.
  press(key) {
    const step = 80, factor = 1.6;
    const move = {ArrowLeft: [-step, 0], ArrowRight: [step, 0], ArrowUp: [0, -step], ArrowDown: [0, step]}[key];
    const zoom = {"+": factor, "=": factor, "-": 1 / factor, "0": this.fit / this.scale}[key];
    if (move) this.pan(...move);
    if (zoom) this.zoom(zoom);
    return Boolean(move || zoom);
  }

  listenToPointers() {
    const pointers = new Map();
    const apart = (a, b) => Math.max(1, Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY));
    this.box.addEventListener("pointerdown", event => {
      pointers.set(event.pointerId, event);
      this.box.setPointerCapture(event.pointerId);
    });
    this.box.addEventListener("lostpointercapture", event => pointers.delete(event.pointerId));
    this.box.addEventListener("pointermove", event => {
      const before = pointers.get(event.pointerId);
      if (!before) return;
      const other = [...pointers.values()].find(pointer => pointer !== before);
      pointers.set(event.pointerId, event);
      if (other) this.zoomAt(apart(event, other) / apart(before, other), other);
      else this.pan(before.clientX - event.clientX, before.clientY - event.clientY);
    });
    this.box.addEventListener("dblclick", event => this.zoomAt(2, event));
    this.box.addEventListener("wheel", event => {
      if (!event.ctrlKey && !event.metaKey) return; // the plain wheel scrolls the page
      event.preventDefault();
      this.zoomAt(Math.exp(-clamp(event.deltaY, -40, 40) / 100), event);
    }, {passive: false});
  }
}

// along is the point at a share of a line's length.
function along(line, share) {
  const lengths = line.slice(1).map((p, i) => Math.hypot(p.X - line[i].X, p.Y - line[i].Y));
  let left = share * lengths.reduce((a, b) => a + b, 0);
  for (const [i, length] of lengths.entries()) {
    const between = axis => line[i][axis] + (line[i + 1][axis] - line[i][axis]) * left / length;
    if (left < length) return {X: between("X"), Y: between("Y")};
    left -= length;
  }
  return line.at(-1);
}

function startPlayer(viewer) {
  const [slider, caption, play, table] = ["slider", "caption", "play", "legs"].map(id => document.getElementById(id));
  const parcel = addShape(viewer.svg, "circle", {id: "parcel", fill: "#f0e442", stroke: "#222", "stroke-width": 2, "vector-effect": "non-scaling-stroke", r: 6});
  parcel.style.r = "calc(6px * var(--shrink))";

  function show() {
    const position = slider.valueAsNumber, index = Math.min(Math.floor(position), legs.length - 1), leg = legs[index];
    caption.textContent = leg.caption + (leg.departure ? ` Here ${leg.departure}.` : "");
    caption.className = leg.departure ? "departure" : "";
    slider.setAttribute("aria-valuetext", leg.caption);
    table.querySelector(".current")?.classList.remove("current");
    table.rows[index].classList.add("current");
    parcel.setAttribute("visibility", leg.line && position > 0 ? "visible" : "hidden");
    if (!leg.line) return;
    const at = along(leg.line, position - index);
    parcel.setAttribute("cx", at.X);
    parcel.setAttribute("cy", at.Y);
    viewer.reveal(at);
  }

  let timer = null;
  function setPlaying(isPlaying) {
    const frameMilliseconds = 30;
    clearInterval(timer);
    play.textContent = isPlaying ? "Pause" : "Play";
    timer = isPlaying ? setInterval(step, frameMilliseconds) : null;
  }
  function step() {
    const framesForALeg = 25, mostFrames = 1500;
    slider.valueAsNumber += Math.max(1 / framesForALeg, legs.length / mostFrames);
    show();
    if (slider.valueAsNumber >= legs.length) setPlaying(false);
  }
  play.addEventListener("click", () => {
    if (slider.valueAsNumber >= legs.length) slider.value = 0;
    setPlaying(timer === null);
  });
  slider.addEventListener("input", show);
  show();
}

for (const figure of document.querySelectorAll("figure")) {
  const viewer = new Viewer(figure);
  if (figure.id === "schedule" && legs) startPlayer(viewer);
}

document.addEventListener("click", ({target}) => {
  if (!target.matches(".number")) return;
  [target.textContent, target.dataset.other] = [target.dataset.other, target.textContent];
  target.title = target.textContent.startsWith("≈") ? "Show the exact number" : "Show the rounded number";
});

// A page that holds this one in a frame, as the playground does, can give it its whole height, and open a file that is dropped on it.
if (window.parent !== window) {
  new ResizeObserver(() => window.parent.postMessage({height: document.documentElement.offsetHeight}, "*")).observe(document.documentElement);
  document.addEventListener("dragover", event => event.preventDefault());
  document.addEventListener("drop", event => {
    event.preventDefault();
    window.parent.postMessage({files: [...event.dataTransfer.files]}, "*");
  });
}
