// Tells a repeated press from a new one. The second half of a double-click would land on what the first brought up,
// such as the next query or "Really undo?", before anyone could read it.

const doubleClickMs = 400; // a little under the systems' usual setting, which event.detail covers
const doubleClickPixels = 24; // a finger's second tap lands less exactly than a mouse's
const keyBounceMs = 200; // less than it takes to react to a new query

let lastClick = null;
let lastKey = null;
let keyBefore = null;

// A click from a script or an assistive tool has no place of its own.
function placeOf(event, button) {
  if (event.detail > 0) return { x: event.clientX, y: event.clientY };
  const { left, top, height } = button.getBoundingClientRect();
  return { x: left, y: top + height / 2 };
}

function isSecondClick(event, button) {
  const [before, now] = [lastClick, { ...placeOf(event, button), time: event.timeStamp }];
  lastClick = now;
  if (event.detail > 1) return true;
  return before !== null && now.time - before.time < doubleClickMs &&
    Math.hypot(now.x - before.x, now.y - before.y) < doubleClickPixels;
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("button, summary");
  // Enter in a field clicks its form's button, and that takes typing first.
  const isSubmittedByKey = event.detail === 0 && document.activeElement.matches("form input");
  if (button && !isSubmittedByKey && isSecondClick(event, button)) {
    event.preventDefault();
    event.stopPropagation();
  }
}, { capture: true });

document.addEventListener("keydown", (event) => {
  // Every key is noted, also one typed as text: two presses with another key between them are no bounce.
  [keyBefore, lastKey] = [lastKey, { code: event.code, time: event.timeStamp }];
  // While an input method composes Chinese, Escape and the arrows are its own.
  if (event.isComposing) event.stopImmediatePropagation();
  // Enter held down on a button would click it over and over.
  if (event.repeat && event.key === "Enter") event.preventDefault();
}, { capture: true });

// isSecondPress is true for a key that is held down, or has bounced.
export const isSecondPress = (event) =>
  event.repeat || (keyBefore?.code === event.code && event.timeStamp - keyBefore.time < keyBounceMs);
