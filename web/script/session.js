// Opens links and files, and keeps the address in step with them.

let module;
// The open link, its page, and its fragment in the address. It is null after a crash.
let session = null;
// The editor's unsaved text, kept where a crash cannot reach it.
let unsaved;
let panic = "";
let requests = 0;

// Each session has an instance of its own, since an instance never gives memory back.
async function instantiate() {
  const bindings = freshBindings();
  await bindings({ module_or_path: module });
  return bindings;
}

function withPage(act) {
  try {
    return session ? act(session.page) : undefined;
  } catch (error) {
    if (unsaved !== undefined) offerDownload("recovered.txt", unsaved);
    const rescue = unsaved === undefined ? "" : " Your unsaved text was downloaded as recovered.txt.";
    const cause = panic ? `a bug: ${panic}` : `too little memory, most likely (${error})`;
    tell(`bfdbg has stopped.${rescue} Open a program to go on.\n\nThe cause is ${cause}`);
    session = null;
    unsaved = undefined;
  }
}

// Only the newest request counts, and if its link does not open, the old session stays.
async function open(makeLink, fragment, remark = "") {
  const request = ++requests;
  try {
    const link = await makeLink((await instantiate()).Link);
    if (request !== requests) return;
    const page = link.open();
    if (unsaved === undefined || confirm("Your changes to the program are not saved. Drop them?")) {
      replaceSession({ link, page, fragment }, remark);
    } else {
      tell("");
      // The history's entry that was turned down must not be written over.
      if (currentFragment() !== session.fragment) history.pushState(null, "");
    }
  } catch (error) {
    if (!session && fragment) await openFragment("");
    tell(typeof error === "string" ? error : `That could not be opened: ${panic || error}`);
  }
  if (session) setAddress(session.fragment);
  keys.focus();
}

function replaceSession(next, remark) {
  const scores = withPage((page) => page.scores()) ?? [];
  // If the address has changed, a link was followed, and that has its place in the history already.
  if (currentFragment() === session?.fragment) {
    noteMoment();
    history.pushState(null, "");
  }
  session = next;
  unsaved = undefined;
  showTitle(next.page);
  tell(scores.join("\n") || remark);
  resize();
}

function showTitle(page) {
  document.title = `${page.name()} · bfdbg`;
}

function openFragment(fragment, remark) {
  const quizSeed = Math.floor(Math.random() * 1e6);
  return open((Link) => Link.parse(fragment, quizSeed), fragment, remark);
}

async function openFile(file) {
  if (!file) return;
  const read = async (most) => new Uint8Array(await file.slice(0, most).arrayBuffer());
  // A large file holds the page still for a moment.
  tell(`Opening ${file.name}…`);
  await open(async (Link) => Link.toFile(file.name, await read(Link.bytesToRead())), "");
  noteMoment();
}

function currentFragment() {
  return location.hash.slice(1);
}

function setAddress(fragment) {
  history.replaceState(null, "", location.href.split("#")[0] + (fragment && `#${fragment}`));
  session.fragment = currentFragment();
}

// Puts this moment in the address, for Back, Reload and sharing. Gives the reason if it cannot.
function noteMoment() {
  try {
    setAddress(session.link.fragmentFor(session.page));
  } catch (error) {
    if (session) setAddress("");
    return String(error);
  }
}

function share() {
  if (!session) return;
  const refusal = noteMoment();
  if (refusal) return tell(refusal);
  const start = host.copy(location.href) ? "The link is copied, and is" : "The link is";
  const isLocal = location.protocol === "file:";
  const reach = isLocal ? " It names a file on this computer: put the page on a site for others." : "";
  tell(`${start} in the address bar.${reach}`);
}
