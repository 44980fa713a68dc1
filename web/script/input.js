// Passes keys, text and the mouse on to the debugger.

function send(act) {
  const answer = withPage(act);
  withPage((page) => (unsaved = page.unsavedText()));
  // Pasted code may have replaced the program.
  withPage(showTitle);
  work();
  askForFrame();
  return answer;
}

function onKey(event) {
  const isInBar = bar.contains(event.target) || notice.contains(event.target);
  const isChord = event.ctrlKey || event.metaKey;
  if (event.key === "F10" || (isInBar && event.key === "Escape")) {
    event.preventDefault();
    (isInBar ? keys : byId("examples")).focus();
  } else if (event.target.matches("select") && !isChord && /^(Arrow.*|Home|End|Page.*|\S)$/.test(event.key)) {
    // On a closed menu, such a key would choose something at once.
    event.preventDefault();
    event.target.showPicker?.();
  } else if (!isInBar && !isPartOfAnother(event) && !(isChord && copiesSelection(event))) {
    keys.focus();
    tell("");
    if (send((page) => page.press(event))) event.preventDefault();
  }
}

function isPartOfAnother({ isComposing, key }) {
  return isComposing || ["Shift", "Control", "Meta", "Alt"].includes(key);
}

// On a keyboard with no Latin letters, the key's place says which one is meant.
function copiesSelection({ key, code }) {
  const isC = /^[a-z]$/i.test(key) ? key.toLowerCase() === "c" : code === "KeyC";
  return isC && !getSelection().isCollapsed;
}

function onText(event) {
  if (event.isComposing) return;
  const text = keys.value;
  keys.value = "";
  send((page) => page.typeText(text));
}

function onPaste(event) {
  event.preventDefault();
  send((page) => page.paste(event.clipboardData.getData("text/plain")));
}

function placeOf({ clientX, clientY }) {
  const { left, top } = screen.getBoundingClientRect();
  return [(clientX - left) / cell.width, (clientY - top) / cell.height].map((at) => Math.max(0, Math.floor(at)));
}

function point(event) {
  send((page) => page.point(event, ...placeOf(event)));
}

// A drag in the editor or on the timeline is the debugger's, and any other selects text. So any
// other press counts as a click only once it has ended with nothing selected.
function onMouseDown(down) {
  if (down.button !== 0) return;
  const isTaken = withPage((page) => page.takesDragFrom(...placeOf(down)));
  const release = (up) => {
    removeEventListener("mousemove", point);
    if (!isTaken && !getSelection().isCollapsed) return;
    keys.focus();
    if (!isTaken) point(down);
    point(up);
  };
  addEventListener("mouseup", release, { once: true });
  if (isTaken) {
    down.preventDefault();
    addEventListener("mousemove", point);
    point(down);
  } else if (down.detail > 1) {
    // Quick clicks on a hint are more steps, and not a wish to select its word.
    down.preventDefault();
  }
}

// A touchpad sends many small turns, which add up to a wheel's one.
let turned = 0;
function onWheel(event) {
  if (event.ctrlKey) return;
  event.preventDefault();
  turned += event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * cell.height;
  if (Math.abs(turned) < 2 * cell.height) return;
  turned = 0;
  point(event);
}

function listenToScreen() {
  addEventListener("keydown", onKey);
  addEventListener("paste", onPaste);
  keys.addEventListener("input", onText);
  keys.addEventListener("compositionend", onText);
  screen.addEventListener("mousedown", onMouseDown);
  screen.addEventListener("wheel", onWheel, { passive: false });
  new ResizeObserver(resize).observe(screen.parentElement);
}
