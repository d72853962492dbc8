/** A text in a link's fragment, which no browser sends to a server: UTF-8, deflated, in base64url. */

const PREFIX = "#text=";
/** A short link can unpack to a huge text, which would stall the page. */
const MAX_BYTES = 16 << 20;
/** Firefox takes no address of over 2^20 characters, and a link has to open in any browser. */
const MAX_LINK_CHARS = 1_000_000;

export function hasText(fragment: string): boolean {
  return fragment.startsWith(PREFIX);
}

export async function linkTo(text: string): Promise<string> {
  const blob = new Blob([text]);
  const packed = await new Response(blob.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const fragment = PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  // `new URL` would throw in Firefox before the length is known.
  const link = location.href.replace(/#.*/, "") + fragment;
  if (blob.size > MAX_BYTES || link.length > MAX_LINK_CHARS) {
    throw new Error("The text is too long for a link. Download it instead.");
  }
  return link;
}

/** The format has a checksum, so a damaged link is refused and never read as another text. */
export async function textOf(fragment: string): Promise<string> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform: (chunk, output) => {
      size += chunk.length;
      if (size > MAX_BYTES) {
        throw new RangeError();
      }
      output.enqueue(chunk);
    },
  });
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]).stream();
    return await new Response(packed.pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit)).text();
  } catch (cause) {
    const fault = size > MAX_BYTES ? `holds more than ${MAX_BYTES >> 20} MiB of text` : "is cut short or damaged";
    throw new Error(`The link ${fault}, so it was not opened.`, { cause });
  }
}
