// `bfdbg dap`, as the protocol's own test client sees it. Run by .ci/editors.

const assert = require("node:assert/strict");
const path = require("node:path");
const { test } = require("node:test");
const { DebugClient } = require("@vscode/debugadapter-testsupport");

const program = path.resolve(__dirname, "../../../examples/hello.boop");
const thread = { threadId: 1 };

async function start(context) {
  const client = new DebugClient(process.env.BFDBG, "dap", "bfdbg");
  await client.start();
  context.after(() => client.stop());
  return client;
}

test("it stops on a cat, steps back and reads a cell", async (context) => {
  const client = await start(context);
  await client.hitBreakpoint({ program }, { path: program, line: 9, column: 3 });
  await Promise.all([client.stepBackRequest(thread), client.assertStoppedLocation("step", { line: 9, column: 1 })]);
  const { scopes } = (await client.scopesRequest({ frameId: 1 })).body;
  const { variablesReference } = scopes.find((scope) => scope.name === "Tape");
  const { variables } = (await client.variablesRequest({ variablesReference })).body;
  assert.equal(variables[1].value, "72 'H'");
});

test("it runs without debugging", async (context) => {
  const client = await start(context);
  await Promise.all([
    client.configurationSequence(),
    client.launch({ program, noDebug: true }),
    client.assertOutput("stdout", "Hello, world!\n"),
    client.waitForEvent("terminated"),
  ]);
});

test("it refuses what it does not know", async (context) => {
  const client = await start(context);
  await assert.rejects(client.send("juggle"), /does not know the request `juggle`/);
});
