// Requests to the server.

/** A request that got no answer, or a refusal. */
export class RequestError extends Error {
  /**
   * @param {string} message
   * @param {number} status 0 if the server is not there
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * Sends a request, and returns the JSON of the answer.
 * @template T
 * @param {string} method
 * @param {string} path
 * @param {Record<string, string>} [query]
 * @param {object} [body]
 * @param {AbortSignal} [signal]
 * @returns {Promise<T>}
 */
export async function request(method, path, query, body, signal) {
  let response;
  let text;
  try {
    response = await fetch(`api/${path}?${new URLSearchParams(query)}`, {
      method, signal, body: body && JSON.stringify(body), headers: { 'Content-Type': 'application/json' },
    });
    text = await response.text();
  } catch {
    signal?.throwIfAborted();
    throw new RequestError('vtcl does not answer. Start it again, and carry on here: your work is kept.', 0);
  }
  signal?.throwIfAborted();
  if (!response.ok) throw new RequestError(text.trim(), response.status);
  return JSON.parse(text);
}
