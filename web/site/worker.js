/* global Go, ask */
// The library runs here, so that the page stays alive and can end it at any time.
importScripts("wasm_exec.js");

const fail = error => postMessage(JSON.stringify({error, isFatal: true}));

async function start() {
  const response = await fetch("handover.wasm");
  if (!response.ok) throw new Error(`handover.wasm: status ${response.status}`);
  const go = new Go();
  // Not instantiateStreaming, which fails on hosts that do not know the file's type.
  const {instance} = await WebAssembly.instantiate(await response.arrayBuffer(), go.importObject);
  go.run(instance).finally(() => fail("The run crashed, most likely for lack of memory. The command can use more."));
}

const started = start();
onmessage = ({data}) => started.then(() => ask(data)).catch(error => fail(`The library could not run: ${error.message}`));
