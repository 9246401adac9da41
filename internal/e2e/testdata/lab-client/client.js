// usage: node client.js URL TOKEN
//
// Drives the kernel through a Jupyter server as JupyterLab does.
const assert = require("node:assert/strict");
const { KernelManager, ServerConnection } = require("@jupyterlab/services");

async function main(baseUrl, token) {
  const serverSettings = ServerConnection.makeSettings({
    baseUrl, token, wsUrl: baseUrl.replace("http", "ws"), appendToken: true,
  });
  const kernel = await new KernelManager({ serverSettings }).startNew({ name: "cahier" });

  // A future is done only when both the reply and idle have come.
  async function run(content, onOutput = () => {}) {
    const future = kernel.requestExecute(content);
    const outputs = [];
    future.onIOPub = (message) => {
      if (!["status", "execute_input"].includes(message.header.msg_type)) {
        outputs.push({ type: message.header.msg_type, ...message.content });
        onOutput();
      }
    };
    future.onStdin = (message) => future.sendInputReply({ status: "ok", value: "Ada" }, message.header);
    return { ...(await future.done).content, outputs };
  }

  assert.equal((await kernel.info).language_info.name, "go");
  assert.deepEqual((await kernel.requestCommInfo({})).content.comms, {});

  await run({ code: "answer := 42" });
  const completion = (await kernel.requestComplete({ code: "answ", cursor_pos: 4 })).content;
  assert.equal(completion.metadata._jupyter_types_experimental.find((m) => m.text === "answer").type, "variable");
  const help = (await kernel.requestInspect({ code: "strings.Fields", cursor_pos: 14, detail_level: 0 })).content;
  assert.match(help.data["text/plain"], /white space/);

  const greeting = await run({ code: 'var name string\nfmt.Scanln(&name)\nfmt.Print("hello, ", name)', allow_stdin: true });
  assert.equal(greeting.outputs.map((o) => o.text).join(""), "hello, Ada");

  const [shown, updated] = (await run({ code: "live := show.Live(1)\nlive.Update(2)" })).outputs;
  assert.equal(updated.type, "update_display_data");
  assert.equal(updated.transient.display_id, shown.transient.display_id);

  const runAll = await Promise.all(["undefinedName", "answer = 0"].map((code) => run({ code, stop_on_error: true })));
  assert.deepEqual(runAll.map((reply) => reply.status), ["error", "aborted"]);

  let interrupted;
  const loop = await run({ code: 'fmt.Println("looping")\nfor {}' }, () => (interrupted ??= kernel.interrupt()));
  assert.equal(loop.ename, "Interrupted");
  assert.equal((await run({ code: "answer" })).outputs[0].data["text/plain"], "42");

  await kernel.restart();
  assert.equal((await run({ code: "answer" })).status, "error");
  await kernel.shutdown();
  console.log("all steps passed");
}

setTimeout(() => assert.fail("no answer in ten minutes"), 600_000);
main(...process.argv.slice(2)).then(() => process.exit(0));
