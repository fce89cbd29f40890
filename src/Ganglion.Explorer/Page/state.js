// What the user has chosen, which all parts of the page share.

export const state = {
  fileName: "",
  /** The last text that had no mistake. */
  text: "",
  preset: /** @type {string | null} */ (null),
  /** @type {Map<string, number>} */
  values: new Map(),
  description: /** @type {Description | null} */ (null),
  /** The request behind the figure on the screen. */
  shown: /** @type {Question | null} */ (null),
};

/** The model, as every request names it. */
export function scene() {
  const values = [...state.values].map(([name, value]) => ({ name, value }));
  return { fileName: state.fileName, text: state.text, preset: state.preset, values };
}

const events = new EventTarget();

/**
 * "values": a value or the text has changed. "view": only a view's own options have.
 * "beginning": the initial state has been set from the map.
 * @typedef {"values" | "view" | "beginning"} Change
 * @param {Change} change
 */
export function announce(change) {
  events.dispatchEvent(new Event(change));
}

/** @param {Change} change @param {() => void} listener */
export function when(change, listener) {
  events.addEventListener(change, listener);
}
