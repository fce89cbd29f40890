// Joins the parts of the page: the choice of model and preset, the tabs, and what is recomputed when.

import { forgetControls, showControls } from "./controls.js";
import { find, offer } from "./dom.js";
import { enableDownloads, offerDownloads } from "./downloads.js";
import { edit, editor, mayDiscard } from "./editor.js";
import { map } from "./map.js";
import { plane } from "./plane.js";
import { Refusal, call } from "./server.js";
import { announce, scene, state, when } from "./state.js";
import { traces } from "./traces.js";
import { Updates } from "./updates.js";

/** @type {Record<string, View>} */
const views = { traces, map, plane, editor };
const names = Object.keys(views);
const models = find("models", HTMLSelectElement);
const presets = find("presets", HTMLSelectElement);
const file = find("file", HTMLInputElement);
const problem = find("problem", HTMLElement);
let current = names[0];

const viewUpdates = new Updates(
  () => views[current],
  (activity, error) => {
    document.body.dataset.activity = activity;
    find("activity", HTMLElement).textContent = activity === "idle" ? "" : activity === "working" ? "Computing…" : "Refining…";
    if (activity !== "working") complain(error);
    enableDownloads();
  },
);

const modelUpdates = new Updates(
  () => ({ update: async ask => describe(await ask("model")) }),
  (_, error) => {
    if (error && !(error instanceof Refusal && error.isSuperseded)) complain(error);
  },
);

/** @param {Error} [error] */
function complain(error) {
  problem.hidden = !error;
  problem.textContent = error?.message ?? "";
}

/** @param {Description} description */
function describe(description) {
  state.description = description;
  document.title = `${description.name} – Ganglion`;
  find("description", HTMLElement).textContent =
    description.presets.find(p => p.name === state.preset)?.description || description.description;
  find("current-unit", HTMLElement).textContent = description.currentUnit;
  for (const unit of document.querySelectorAll(".time-unit")) unit.textContent = description.timeUnit;
  offer(presets, [["", "As written"], ...description.presets.map(({ name }) => choice(name))], state.preset ?? "");
  if (current === "editor") find("command", HTMLInputElement).value = description.command;
  showControls();
}

/** @param {string} name @returns {[string, string]} */
function choice(name) {
  return [name, name];
}

/** @param {string} name */
function showTab(name) {
  [current, state.shown] = [name, null];
  for (const each of names) {
    find(each, HTMLElement).hidden = each !== name;
    Object.assign(find(`${each}-tab`, HTMLElement), { ariaSelected: String(each === name), tabIndex: each === name ? 0 : -1 });
  }
  complain();
  viewUpdates.restart();
}

/** @param {Source} source @param {string | null} preset @param {Setting[]} values */
async function open({ fileName, text }, preset = null, values = []) {
  Object.assign(state, {
    fileName,
    text,
    preset,
    description: null,
    values: new Map(values.map(({ name, value }) => [name, value])),
  });
  forgetControls();
  viewUpdates.abandon();
  modelUpdates.abandon();
  for (const view of Object.values(views)) view.forget();
  try {
    describe(await call("model", scene()));
    edit(text);
    showTab(current);
  } catch (error) {
    if (!(error instanceof Refusal) || error.isSuperseded) return;
    edit(text, error);
    showTab("editor");
  }
}

/** @param {Start} start */
function offerModels(start) {
  /** @type {Map<string, Source>} */
  const files = new Map();
  let shown = "";
  /** @param {Source} source */
  const list = source => {
    const builtIn = start.builtIn.find(name => `${name}.toml` === source.fileName);
    shown = builtIn ?? source.fileName;
    files.set(shown, source);
    offer(models, [...new Set([...files.keys(), ...start.builtIn])].map(choice), shown);
  };
  list(start);
  models.onchange = async () => {
    if (!mayDiscard()) return void (models.value = shown);
    shown = models.value;
    await open(files.get(shown) ?? (await call("built-in", { name: shown })));
  };
  find("open", HTMLButtonElement).onclick = () => file.click();
  file.onchange = async () => {
    const [chosen] = file.files ?? [];
    if (!chosen) return;
    // The server decodes the bytes, as it does a file on the command line.
    const bytes = btoa(Array.from(new Uint8Array(await chosen.arrayBuffer()), byte => String.fromCharCode(byte)).join(""));
    /** @type {Source} */
    const source = await call("decode", { fileName: chosen.name, bytes });
    file.value = "";
    if (!mayDiscard()) return;
    list(source);
    await open(source);
  };
}

for (const [index, name] of names.entries()) {
  const tab = find(`${name}-tab`, HTMLElement);
  tab.onclick = () => showTab(name);
  tab.onkeydown = ({ key }) => {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    const next = names[(index + names.length + (key === "ArrowLeft" ? -1 : 1)) % names.length];
    showTab(next);
    find(`${next}-tab`, HTMLElement).focus();
  };
}

presets.onchange = find("reset", HTMLButtonElement).onclick = () => {
  state.preset = presets.value || null;
  state.values.clear();
  viewUpdates.abandon();
  traces.forget();
  announce("values");
};

when("view", () => viewUpdates.request());
when("values", () => {
  modelUpdates.request();
  viewUpdates.request();
});
when("beginning", () => {
  modelUpdates.request();
  showTab("traces");
});
// A message that appears would resize the figure too, so it is the window that is watched.
window.onresize = () => viewUpdates.request();
window.onunhandledrejection = event => complain(event.reason);
offerDownloads(complain);

/** @type {Start} */
const start = await call("start");
offerModels(start);
await open(start, start.preset, start.values);
