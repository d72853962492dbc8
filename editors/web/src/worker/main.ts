/** Runs the engine, one request at a time. src/web/host.rs is the other side. */

import { describe } from "../../../vscode/src/errors";
import type { FromWorker, Reply, ToWorker } from "../messages";

/** The time between two checks for a withdrawal. One costs about a millisecond, and most requests need none. */
const LOOK_EVERY_MS = 40;

interface Exports {
  memory: WebAssembly.Memory;
  wa_buffer(length: number): number;
  wa_answer(): number;
}

/**
 * A busy worker hears no message, and shared memory needs headers that a static host may not send. It can still find
 * out that a blob's URL has been revoked. That does not touch the network.
 */
function isReadable(url: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", url, false);
    request.send();
    return request.status === 200;
  } catch {
    return false;
  }
}

/** Where a browser lets no blob be read, each request runs to its time limit. */
const hasLeases = isReadable(URL.createObjectURL(new Blob()));
let current = { lease: "", nextLook: 0 };
let panic: string | undefined;

async function load(): Promise<Exports> {
  const response = await fetch("wa.wasm");
  if (!response.ok) {
    throw new Error(`wa.wasm did not load: status ${response.status}`);
  }
  const host = {
    now: () => performance.now(),
    is_withdrawn: (now: number) => {
      if (now < current.nextLook || !hasLeases) {
        return false;
      }
      current.nextLook = now + LOOK_EVERY_MS;
      return !isReadable(current.lease);
    },
    panicked: (address: number, length: number) => {
      panic = new TextDecoder().decode(bytes(exports, address, length));
    },
  };
  const { instance } = await WebAssembly.instantiate(await response.arrayBuffer(), { host });
  const exports = instance.exports as unknown as Exports;
  return exports;
}

/** An address above 2 GiB arrives as a negative number. */
function bytes(engine: Exports, address: number, length: number): Uint8Array {
  return new Uint8Array(engine.memory.buffer, address >>> 0, length);
}

function answer(engine: Exports, { request, attachment = new Uint8Array(), lease }: ToWorker): Reply {
  const buffer = (length: number) => bytes(engine, engine.wa_buffer(length), length);
  // Half a surrogate pair becomes one character of the same width.
  const json = JSON.stringify(request, (_, value: unknown) =>
    typeof value === "string" ? value.toWellFormed() : value,
  );
  const line = new TextEncoder().encode(`${json}\n`);
  const input = buffer(line.length + attachment.length);
  input.set(line);
  input.set(attachment, line.length);
  current = { lease, nextLook: performance.now() + LOOK_EVERY_MS };
  return JSON.parse(new TextDecoder().decode(buffer(engine.wa_answer()))) as Reply;
}

const loading = load();
// The load can fail before the first request, which then reports it.
loading.catch(() => undefined);
addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  void loading
    .then((engine) => answer(engine, data))
    .catch((error: unknown) => ({ crash: panic ?? describe(error) }))
    .then((message: FromWorker) => {
      postMessage(message);
    });
});
