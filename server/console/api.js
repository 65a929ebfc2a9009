// Calls the server's JSON routes.

const KEY = "nearish-key";

/** A failed call. Its `code` is gRPC's name for the failure. */
export class ApiError extends Error {
  /** @param {{code: string, message: string}} error */
  constructor({ code, message }) {
    super(message);
    this.code = code;
  }
}

/**
 * @param {unknown} error
 * @param {string} code
 */
export const hasCode = (error, code) => error instanceof ApiError && error.code === code;

export const hasKey = () => sessionStorage.getItem(KEY) !== null;

/** @param {string} key Empty to forget the key. */
export function setKey(key) {
  if (key) sessionStorage.setItem(KEY, key);
  else sessionStorage.removeItem(KEY);
}

/**
 * @typedef {object} Sending
 * @property {AbortSignal} [signal]
 * @property {(share: number) => void} [onProgress] Told how much of the body has gone.
 */

/**
 * Posts a body, and gives the reply's messages. Unlike `fetch`, XMLHttpRequest reports an upload's progress.
 * @param {string} path
 * @param {string | Blob} body
 * @param {Sending} sending
 * @returns {Promise<any[]>}
 */
async function post(path, body, { signal, onProgress }) {
  signal?.throwIfAborted();
  const request = new XMLHttpRequest();
  request.open("POST", path);
  request.setRequestHeader("Content-Type", typeof body === "string" ? "application/json" : "application/octet-stream");
  if (hasKey()) request.setRequestHeader("Authorization", `Bearer ${sessionStorage.getItem(KEY)}`);
  if (onProgress) request.upload.onprogress = ({ loaded, total }) => onProgress(total ? loaded / total : 1);
  const abort = () => request.abort();
  signal?.addEventListener("abort", abort);
  await new Promise((resolve) => {
    request.onloadend = resolve;
    request.send(body);
  });
  signal?.removeEventListener("abort", abort);
  signal?.throwIfAborted();
  return messagesOf(request);
}

/** @param {XMLHttpRequest} reply */
function messagesOf({ status, responseText }) {
  if (status === 0) {
    throw new ApiError({ code: "UNAVAILABLE", message: "The server did not answer. Is it still running?" });
  }
  const unexpected = () => new ApiError({ code: "UNKNOWN", message: `HTTP ${status}: ${responseText.slice(0, 200)}` });
  let messages;
  try {
    messages = responseText.split("\n").flatMap((line) => (line ? [JSON.parse(line)] : []));
  } catch {
    throw unexpected();
  }
  // A stream that fails midway has status 200, and the error as its last line.
  if (messages.at(-1)?.error) throw new ApiError(messages.at(-1).error);
  if (status >= 300) throw unexpected();
  return messages;
}

/**
 * Calls a method that answers with a stream.
 * @param {string} method Such as `SearchService/BatchSearch`.
 * @param {object} request
 * @param {AbortSignal} [signal]
 */
export const stream = (method, request, signal) => post(`/v1/${method}`, JSON.stringify(request), { signal });

/**
 * Calls a method that answers with one message.
 * @param {string} method
 * @param {object} request
 * @param {AbortSignal} [signal]
 */
export const call = async (method, request, signal) => (await stream(method, request, signal))[0];

/**
 * Calls a method that streams results, and joins those that came in parts.
 * @param {string} method
 * @param {object} request
 * @param {AbortSignal} signal
 * @param {string} [list] The field that the parts share out.
 * @returns {Promise<any[]>}
 */
export async function results(method, request, signal, list = "hits") {
  const whole = [];
  for (const part of (await stream(method, request, signal)).flatMap((reply) => reply.results ?? [reply.result])) {
    if (whole.at(-1)?.continues) part[list] = whole.pop()[list].concat(part[list]);
    whole.push(part);
  }
  return whole;
}

/**
 * @param {string} collection
 * @param {Blob} file
 * @param {URLSearchParams} options
 * @param {Sending} sending
 */
export async function upload(collection, file, options, sending) {
  return (await post(`/v1/collections/${encodeURIComponent(collection)}/upload?${options}`, file, sending))[0];
}
