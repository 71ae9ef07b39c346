// The server's API, and the annotator's name that goes with each change.

export const user = { name: "" };

async function call(path, options) {
  let response;
  try {
    // The origin leaves out a password in the address, which fetch would refuse.
    response = await fetch(new URL("api/" + path, location.origin + location.pathname), options);
  } catch {
    throw new Error("The server does not answer, so your last step may not be saved. Try it again.");
  }
  const reply = await response.json().catch(() => null);
  if (!response.ok || !reply) {
    throw Object.assign(new Error(reply?.error?.message ?? `The server answered ${response.status}.`), { status: response.status });
  }
  return reply;
}

const send = (path, body) => call(path, { method: "POST", headers: { "X-Requested-With": "page" }, body });

export const get = (path, parameters = {}) => call(`${path}?${new URLSearchParams(parameters)}`);
export const post = (path, fields = {}) => send(path, JSON.stringify({ annotator: user.name, ...fields }));
export const upload = (file, parameters) =>
  send(`import?${new URLSearchParams({ ...parameters, name: file.name, annotator: user.name })}`, file);
