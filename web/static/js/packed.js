// Makes a script short enough for an address, as internal/script/packed does.

const mark = "~";

/**
 * @param {string} source
 * @returns {Promise<string>}
 */
export async function pack(source) {
  const deflating = new Blob([source]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(deflating).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return mark + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * @param {string} field a script, plain or packed
 * @returns {Promise<string>}
 */
export async function unpack(field) {
  if (!field.startsWith(mark)) return field;
  const mostBytes = 1 << 16; // a short link can inflate to gigabytes
  let inflated = 0;
  const counting = new TransformStream({
    transform(chunk, stream) {
      inflated += chunk.length;
      if (inflated > mostBytes) throw new RangeError();
      stream.enqueue(chunk);
    },
  });
  try {
    const binary = atob(field.slice(mark.length).replaceAll("-", "+").replaceAll("_", "/"));
    const deflated = new Blob([Uint8Array.from(binary, (letter) => letter.charCodeAt(0))]).stream();
    return await new Response(
      deflated.pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(counting),
    ).text();
  } catch {
    throw new Error("The script in this link is damaged; part of the link may have been cut off.");
  }
}
