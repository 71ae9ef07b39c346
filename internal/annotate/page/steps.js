// The labels and skips made from the queue, and the way back through them.

import { post, user } from "./api.js";

const done = []; // newest last
let unconfirmed = null; // a step whose reply was lost, which the store may or may not have

// A second look is a decision, made in sight of the old label. An answer that is among the choices saves all that
// its choice shows, however it was given.
export function labelStep({ query, revision, choices, second_look: old }, answer, kind) {
  const choice = choices.find(({ text }) => text === answer);
  const label = { accepted: [answer, ...(choice?.also ?? [])], kind: kind || (choice?.kind ?? "") };
  const fields = { annotator: user.name, query, ...label, revision, blind: !old, decision: Boolean(old) };
  return { path: "label", query, fields };
}

export const skipStep = ({ id, query }) => ({ path: "skip", query, fields: { annotator: user.name, id } });

export const canUndo = () => done.length > 0 || unconfirmed !== null;
export const isInDoubt = () => unconfirmed !== null;

export function forget() {
  done.length = 0;
  unconfirmed = null;
}

// send can be repeated: the server does not make the same change twice.
async function send(step) {
  let reply;
  try {
    reply = await post(step.path, step.fields);
  } catch (error) {
    // A busy store says nothing about an earlier sending.
    const wasInDoubt = unconfirmed !== null && error.code === "busy";
    unconfirmed = error.unconfirmed || wasInDoubt ? step : null;
    throw error;
  }
  unconfirmed = null;
  const { annotator, blind, decision, id } = step.fields;
  const { revision } = decision ? reply.entry : step.fields;
  const [path, fields] = step.path === "label" ?
    ["undo", { annotator, id: reply.label, revision, blind }] : ["unskip", { annotator, id }];
  done.push({ path, fields, query: step.query });
}

// confirm sends the step that is in doubt again, if there is one, so that it can be undone like any other.
export async function confirm() {
  if (unconfirmed) await send(unconfirmed);
}

// undo returns the query of the last step, and its task, which is null if it has gone to someone else since.
export async function undo() {
  await confirm();
  const last = done.at(-1);
  const { task } = await post(last.path, last.fields).catch((error) => {
    if (error.status === 404) done.pop(); // the store has been replaced
    throw error;
  });
  done.pop();
  return { query: last.query, task };
}

// take makes a step, in place of a different one that is in doubt.
export async function take(step) {
  if (unconfirmed && JSON.stringify(unconfirmed) !== JSON.stringify(step)) {
    const { task } = await undo();
    if (task && step.path === "label") step.fields.revision = task.revision;
  }
  await send(step);
}
