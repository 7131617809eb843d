const element = id => document.getElementById(id);
const form = element("form"), fields = form.elements, report = element("report");
const examples = [...document.querySelectorAll("nav a")];
const maxMegabytes = Number(form.dataset.maxMegabytes);
const longestAddress = 60000; // characters; some browsers cut off longer ones

// The worker does one thing at a time. It is replaced if it is busy, stopped or broken.
let worker = null, settle = null;

function endWorker() {
  worker?.terminate();
  worker = null;
}

// ask resolves to the library's response, or to null if a later question has taken its place.
function ask(message) {
  if (settle) {
    endWorker();
    settle(null);
  }
  show({detail: "Working…"});
  element("stop").disabled = false;
  return new Promise(resolve => {
    settle = response => {
      if (response?.isFatal) endWorker();
      if (document.activeElement === element("stop")) element("run").focus();
      element("stop").disabled = true;
      settle = null;
      resolve(response);
    };
    try {
      worker ??= startWorker();
      worker.postMessage(message);
    } catch {
      settle({error: "The playground must come from a web server. Browsers do not run it from a file."});
    }
  });
}

function startWorker() {
  const started = new Worker("worker.js");
  const receive = response => {
    if (worker === started) settle?.(response);
  };
  started.onmessage = ({data}) => receive(JSON.parse(data));
  started.onerror = ({message}) => receive({error: `The run crashed: ${message ?? "the library could not be loaded"}`, isFatal: true});
  return started;
}

function show({verdict = "", error = "", detail = "", warnings = [], report: page = ""}) {
  element("verdict").textContent = error || verdict;
  element("verdict").className = error ? "error" : verdict;
  element("detail").textContent = detail;
  element("warnings").replaceChildren(...warnings.map(text => Object.assign(document.createElement("li"), {textContent: text})));
  URL.revokeObjectURL(element("save").href);
  element("save").hidden = report.hidden = page === "";
  if (page === "") return;
  element("save").href = URL.createObjectURL(new Blob([page], {type: "text/html"}));
  // A frame that is out of the page while it changes adds no step to the history.
  report.remove();
  report.srcdoc = page;
  element("warnings").after(report);
}

async function run(request, warnings = []) {
  for (const link of examples) link.setAttribute("aria-current", link.hash === `#${request}`);
  const start = performance.now();
  const response = await ask({request: JSON.stringify(Object.fromEntries(request))});
  if (!response) return;
  if (response.report) response.detail = `after ${((performance.now() - start) / 1000).toFixed(1)} s`;
  if (`${request}`.length > longestAddress) warnings.push("The input is too long for the address, so a link will not hold it.");
  response.warnings = warnings.concat(response.warnings ?? []);
  show(response);
}

// showFields leaves those of the task. The others are disabled too, which keeps them out of the request.
function showFields() {
  for (const field of form.querySelectorAll("[data-tasks]")) {
    const {tasks, objective = fields.objective.value} = field.dataset;
    field.disabled = field.parentElement.hidden = !tasks.includes(element("task").value) || objective !== fields.objective.value;
  }
}

function runForm() {
  const request = new URLSearchParams([...new FormData(form)].filter(([name, value]) => value !== "" || fields[name].matches("textarea")));
  const hash = `${request}`.length <= longestAddress ? `#${request}` : "#";
  if (hash !== location.hash) history.pushState(null, "", hash);
  run(request);
}

// runAddress asks for what the address says, even if the form has no such choice, so that a typo gets its error.
function runAddress() {
  const request = new URLSearchParams((location.hash || examples[0].hash).slice(1));
  const named = name => [...fields].find(field => field.name === name);
  form.reset();
  fields.name.value = "";
  for (const [name, value] of request) {
    const field = named(name);
    if (field?.type === "checkbox") field.checked = !/^(0|false|off|no)$/i.test(value);
    else if (field) field.value = value;
  }
  element("task").value = request.has("certificate") ? "check" : request.has("instance") ? "solve" : "verify";
  // A number alone selects its objective, as a flag does.
  if (!request.has("objective")) fields.objective.value = request.has("deadline") ? "deadline" : request.has("epsilon") ? "combined" : "time-energy";
  showFields();
  const unused = [...request.keys()].filter(name => named(name)?.disabled ?? true);
  run(request, unused.map(name => `The field "${name}" of the address means nothing here, and is ignored.`));
}

async function openFiles(files) {
  const opened = new Set();
  for (const file of files) {
    if (file.size > maxMegabytes * 1e6) return refuse(`${file.name}: the playground takes up to ${maxMegabytes} MB; the command takes more`);
    const bytes = await file.arrayBuffer().then(buffer => new Uint8Array(buffer), () => null);
    if (!bytes) return refuse(`${file.name}: this is not a file that can be read`);
    const response = await ask({name: file.name, bytes});
    if (!response?.file) return response && show(response);
    const {field, text} = response.file;
    fields[field].value = text;
    if (field !== "certificate") fields.name.value = file.name;
    opened.add(field);
  }
  const lacksInstance = element("task").value === "check" && opened.has("instance");
  element("task").value = opened.has("certificate") || lacksInstance ? "check" : opened.has("instance") ? "solve" : "verify";
  showFields();
  runForm();
}

// refuse ends a run, whose answer would hide the error.
function refuse(error) {
  if (settle) settle({error, isFatal: true});
  else show({error});
}

form.addEventListener("submit", event => {
  event.preventDefault();
  runForm();
});
form.addEventListener("keydown", event => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});
form.addEventListener("input", ({target}) => {
  if (target.matches("#task, [name=formula], [name=instance]")) fields.name.value = ""; // it is no longer that file
});
form.addEventListener("change", ({target}) => {
  showFields();
  if (target.matches("select[name], [type=checkbox]")) runForm();
});
element("stop").addEventListener("click", () => settle?.({verdict: "undecided", detail: "the run was stopped", isFatal: true}));
element("open").addEventListener("click", () => element("file").click());
element("file").addEventListener("change", ({target}) => {
  if (target.files.length > 0) openFiles([...target.files]);
  target.value = ""; // so that the same file can be opened again
});
for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, event => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", name === "dragover");
    if (name === "drop") openFiles([...event.dataTransfer.files]);
  });
}
for (const link of examples) {
  link.addEventListener("click", () => {
    if (link.hash === location.hash) runAddress(); // the browser sends no hashchange
  });
}
window.addEventListener("hashchange", runAddress);
window.addEventListener("message", ({source, data}) => {
  if (source !== report.contentWindow) return;
  if (data.height > 0) report.style.height = `${data.height + 1}px`;
  if (data.files?.length > 0) openFiles(data.files);
});
runAddress();
