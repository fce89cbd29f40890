// The traces with their rhythm. A click gives a cell a pulse.

import { find, showNotes, showTable } from "./dom.js";
import { FigureBox, showAside } from "./figure.js";
import { announce, state, when } from "./state.js";

const duration = find("duration", HTMLInputElement);
const amplitude = find("amplitude", HTMLInputElement);
const pulseDuration = find("pulse-duration", HTMLInputElement);
const unzoomButton = find("traces-unzoom", HTMLButtonElement);
const clearButton = find("clear-pulses", HTMLButtonElement);
const status = find("traces-status", HTMLElement);

/** @type {Pulse[]} */
let pulses = [];
/** @type {Span | null} */
let zoomed = null;
let hasScales = false;

const figure = new FigureBox("traces-figure", {
  zoomsAcrossOnly: true,
  pick: (panel, [start]) => {
    const cell = cellNames()[panel];
    if (cell !== undefined) setPulses([...pulses, { cell, start, ...pulseSize() }]);
  },
  zoom: (_, times) => zoomTo(times),
  unzoom: () => zoomTo(null),
});

unzoomButton.onclick = duration.onchange = () => zoomTo(null);
clearButton.onclick = () => setPulses([]);
amplitude.onchange = pulseDuration.onchange = () =>
  setPulses(pulses.map((p, i) => (i === pulses.length - 1 ? { ...p, ...pulseSize() } : p)));
find("traces-fit", HTMLButtonElement).onclick = () => {
  hasScales = false;
  zoomTo(null);
};
when("beginning", () => (pulses = []));

function cellNames() {
  return state.description?.circuit.cells.map(cell => cell.name) ?? [];
}

function pulseSize() {
  return { amplitude: amplitude.valueAsNumber, duration: pulseDuration.valueAsNumber };
}

/** @param {Pulse[]} given */
function setPulses(given) {
  pulses = given;
  announce("view");
}

/** @param {Span | null} times */
function zoomTo(times) {
  zoomed = times;
  announce("view");
}

/** @param {Answer} answer */
function showRhythm(answer) {
  status.textContent = answer.status ?? "No cell is named: start the explorer with --cell NAME=VARIABLE.";
  showTable("traces-table", answer.table);
  showNotes("traces-notes", answer.notes);
  showAside("traces-aside", answer.aside);
}

/** @type {View} */
export const traces = {
  async update(ask) {
    pulses = pulses.filter(pulse => cellNames().includes(pulse.cell));
    [unzoomButton.disabled, clearButton.disabled] = [zoomed === null, pulses.length === 0];
    if (!hasScales) {
      /** @type {Scales} */
      const scales = await ask("scales");
      [duration.valueAsNumber, amplitude.valueAsNumber, pulseDuration.valueAsNumber] = [
        scales.duration,
        scales.amplitude,
        scales.pulseDuration,
      ];
      hasScales = true;
    }
    const options = { duration: duration.valueAsNumber, window: zoomed, pulses, ...figure.size };
    const answer = await ask("traces", options);
    figure.show(answer, { endpoint: "traces", options });
    showRhythm(answer);
  },

  async refine(ask) {
    if (cellNames().length > 0) showRhythm(await ask("settled", { pulses }));
  },

  forget() {
    [pulses, zoomed, hasScales] = [[], null, false];
  },
};
