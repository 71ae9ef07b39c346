// The server's API, and the annotator's name that goes with each change.

export const user = { name: "" };

// The server ends a change's wait after two minutes, so a longer silence means that the reply is lost.
const replyTimeoutMs = 150_000;

// A failure has the server's status, code and entry. With `unconfirmed`, the change may have been made all the same.
const failure = (message, details) => Object.assign(new Error(message), details);

async function request(path, options) {
  // The origin leaves out a password in the address, which fetch would refuse.
  const address = new URL(`api/${path}`, location.origin + location.pathname);
  const response = await fetch(address, options).catch(() => null);
  if (response?.ok) return response;
  const error = (await response?.json().catch(() => null))?.error;
  const { status } = response ?? {};
  if (!error) throw noAnswer(options, status);
  const message = error.message[0].toUpperCase() + error.message.slice(1);
  const isAboutFile = ["bad_file", "bad_encoding", "too_large"].includes(error.code); // starts with the file's name
  throw failure(isAboutFile ? error.message : message,
    { status, code: error.code, entry: error.entry, unconfirmed: error.code === "failed" });
}

function noAnswer(options, status) {
  const what = status ? `The server does not answer properly (status ${status})` : "The server does not answer";
  const advice = options?.method ? ", so your last step may not be saved. It is safe to try it again." : ".";
  return failure(what + advice, { status, unconfirmed: true });
}

async function call(path, options) {
  const reply = await (await request(path, options)).json().catch(() => null);
  if (!reply) throw noAnswer(options);
  return reply;
}

const send = (path, body, signal) =>
  call(path, { method: "POST", headers: { "X-Requested-With": "page" }, body, signal });
const withParameters = (path, parameters) => `${path}?${new URLSearchParams(parameters)}`;

export const get = (path, parameters = {}) =>
  call(withParameters(path, parameters), { signal: AbortSignal.timeout(replyTimeoutMs) });
export const post = (path, fields = {}) =>
  send(path, JSON.stringify({ annotator: user.name, ...fields }), AbortSignal.timeout(replyTimeoutMs));
export const upload = (file, parameters, signal) =>
  send(withParameters("import", { ...parameters, name: file.name, annotator: user.name }), file, signal);
export const download = (parameters) => request(withParameters("export", parameters));
