// Requests to the explorer's server. Addresses are relative, so each carries the token in the page's own.

const page = String(Math.random());
let serial = 0;

/** The server refused a request, or the computation failed. */
export class Refusal extends Error {
  /** @param {number} status @param {{ error: string, line?: number, column?: number }} reason */
  constructor(status, reason) {
    super(reason.error);
    this.isSuperseded = status === 409;
    this.line = reason.line;
    this.column = reason.column;
  }
}

/** @param {string} endpoint @param {object} request */
export async function post(endpoint, request) {
  const body = JSON.stringify({ ...request, page, serial: ++serial });
  const response = await fetch(endpoint, { method: "POST", body }).catch(() => {
    throw new Refusal(0, { error: "The explorer has been closed. Start it again with 'ganglion explore'." });
  });
  if (!response.ok) throw new Refusal(response.status, await response.json());
  return response;
}

/**
 * @template T
 * @param {string} endpoint
 * @param {object} request
 * @returns {Promise<T>}
 */
export async function call(endpoint, request = {}) {
  return (await post(endpoint, request)).json();
}
