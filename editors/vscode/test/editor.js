// The packaged extension in real VS Code, driven through a browser. Run by .ci/editors.

const assert = require("node:assert/strict");
const { execFileSync, spawn } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const { chromium } = require("playwright-core");

const project = path.resolve(__dirname, "../../..");
const SETTINGS = {
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "debug.toolBarLocation": "floating",
  "window.title": "bfdbg",
};

// Opens hello.boop in a new VS Code that has the extension, and these folders on its PATH.
async function openEditor(context, folders) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "bfdbg-"));
  const [work, data] = ["work", "data"].map((name) => path.join(home, name));
  fs.cpSync(path.join(project, "examples/hello.boop"), path.join(work, "hello.boop"));
  fs.mkdirSync(path.join(data, "User"), { recursive: true });
  fs.writeFileSync(path.join(data, "User/settings.json"), JSON.stringify(SETTINGS));
  // VS Code takes its PATH from a login shell.
  fs.writeFileSync(path.join(home, ".profile"), `export PATH='${[...folders, "/usr/bin", "/bin"].join(":")}'\n`);

  const command = [require.resolve("code-server/out/node/entry.js"), "--user-data-dir", data];
  const env = { HOME: home, PATH: "/usr/bin:/bin", EXTENSIONS_GALLERY: "{}" };
  const extension = path.join(project, "editors/vscode/bfdbg.vsix");
  execFileSync(process.execPath, [...command, "--install-extension", extension], { env });
  const quiet = ["--disable-telemetry", "--disable-update-check", "--disable-workspace-trust"];
  const server = spawn(process.execPath, [...command, "--bind-addr", "127.0.0.1:0", "--auth", "none", ...quiet], { env });
  context.after(() => server.kill());
  const address = await new Promise((resolve, reject) => {
    server.stdout.on("data", (text) => String(text).replace(/http:\/\/127\.0\.0\.1:\d+/, resolve));
    server.on("exit", () => reject(new Error("code-server has ended")));
  });

  const browser = await chromium.launch({ executablePath: execFileSync("which", ["chromium"]).toString().trim() });
  context.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1400, height: 950 } });
  page.setDefaultTimeout(60_000);
  await page.route((url) => url.origin !== address, (route) => route.abort());
  await page.goto(`${address}/?folder=${work}`);
  await page.getByRole("treeitem", { name: "hello.boop" }).dblclick();
  await page.getByRole("button", { name: "Boop", exact: true }).waitFor();
  await page.locator(".view-line", { hasText: "l l" }).click();
  return page;
}

const sees = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();

// Moves the divider that is at a point of an element.
async function drag(page, selector, [left, top], [across, down]) {
  const { x, y } = await page.locator(selector).first().boundingBox();
  await page.mouse.move(x + left, y + top);
  await page.mouse.down();
  await page.mouse.move(x + left + across, y + top + down, { steps: 4 });
  await page.mouse.up();
}

test("F5 stops on a cat, steps back and shows a cell", async (context) => {
  const page = await openEditor(context, [path.dirname(process.env.BFDBG)]);
  for (const key of ["Home", ...Array(8).fill("ArrowRight"), "Shift+F9", "F5"]) await page.keyboard.press(key);
  await sees(page, ".debug-call-stack .stack-frame", "😽");
  await sees(page, ".debug-call-stack .stack-frame", "11:17");
  await sees(page, ".repl", "Hel");

  await page.getByRole("button", { name: "Step Back" }).click();
  await sees(page, ".debug-call-stack .stack-frame", "11:15");
  await page.locator(".pane-header", { hasText: "Watch" }).click();
  await drag(page, ".pane-header:has-text('Call Stack')", [100, 0], [0, 230]);
  await drag(page, ".part.editor", [-2, 400], [130, 0]);
  for (const scope of ["Output", "Tape"]) await page.locator(".debug-variables .scope", { hasText: scope }).click();
  await sees(page, ".debug-variables .expression", /\[2\].*108 'l' ← pointer/);
  await page.mouse.move(900, 600);

  const kinds = await page.locator(".view-line", { hasText: "l l" }).locator("span[class^=mtk]").evaluateAll(
    (spans) => spans.map((span) => [span.textContent, span.classList[0]]),
  );
  const kindOf = (text) => kinds.find(([content]) => content.includes(text))[1];
  assert.notEqual(kindOf("😸"), kindOf("l"), "commands and comments look alike");
  await page.screenshot({ path: path.join(project, "screenshots/vscode.png") });
});

test("without bfdbg, F5 says how to install it", async (context) => {
  const page = await openEditor(context, []);
  await page.keyboard.press("F5");
  await page.getByText("cargo install").first().waitFor();
});
