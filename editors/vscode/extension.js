// Starts `bfdbg dap`, which does all the debugging.

const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const vscode = require("vscode");

const PROGRAM = process.platform === "win32" ? "bfdbg.exe" : "bfdbg";
const LANGUAGES = require("./package.json").contributes.languages.map((language) => language.id);

function isProgram(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

function findProgram() {
  const setting = vscode.workspace.getConfiguration("bfdbg").get("path");
  if (setting) {
    const file = setting.replace(/^~(?=[/\\])/, os.homedir());
    if (isProgram(file)) return file;
    throw new Error(`The setting bfdbg.path names ${setting}, which is not a program.`);
  }
  // An editor that is started from the desktop often lacks cargo's folder on its PATH.
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), path.join(os.homedir(), ".cargo", "bin")];
  const found = folders.filter(path.isAbsolute).map((folder) => path.join(folder, PROGRAM)).find(isProgram);
  if (found) return found;
  throw new Error(
    "bfdbg is not on PATH. To install it, run `cargo install --locked --path .` in its source folder. " +
      "If it is installed elsewhere, give its place in the setting bfdbg.path.",
  );
}

// With no launch.json, F5 debugs the open file.
function resolveDebugConfiguration(_folder, configuration) {
  if (configuration.type) return configuration;
  const document = vscode.window.activeTextEditor?.document;
  if (!document || document.isUntitled || !LANGUAGES.includes(document.languageId)) {
    throw new Error("Open a Brainfuck, Boolfuck, Boolshit or Boop file that has been saved, and try again.");
  }
  const program = document.fileName;
  return { ...configuration, type: "bfdbg", request: "launch", name: path.basename(program), program };
}

function createDebugAdapterDescriptor(session) {
  const cwd = session.workspaceFolder?.uri.fsPath;
  return new vscode.DebugAdapterExecutable(findProgram(), ["dap"], { cwd });
}

exports.activate = (context) => {
  context.subscriptions.push(
    vscode.debug.registerDebugConfigurationProvider("bfdbg", { resolveDebugConfiguration }),
    vscode.debug.registerDebugAdapterDescriptorFactory("bfdbg", { createDebugAdapterDescriptor }),
  );
};
