// Links a Go program with the vector kernels of internal/linalg. asmgen/link.go there says how they call each other.

/** @param {URL} address */
async function bytesAt(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address.pathname} could not be loaded (status ${response.status})`);
  return response.arrayBuffer();
}

// These travel while the program does.
const files = Promise.all([
  bytesAt(new URL("kernels-table.wasm", import.meta.url)),
  bytesAt(new URL("kernels.wasm", import.meta.url)),
]);

/**
 * Instantiates a Go program, ready for `go.run`. Where WebAssembly has no vector instructions, it computes in plain Go.
 * @param {WebAssembly.Module} module
 * @param {WebAssembly.Imports} goImports `go.importObject`
 * @returns {Promise<WebAssembly.Instance>}
 */
export async function instantiate(module, goImports) {
  const [tableBytes, kernelBytes] = await files;
  const hasVectors = WebAssembly.validate(kernelBytes);
  const { instance: table } = await WebAssembly.instantiate(tableBytes);
  const kernels = { ...table.exports, hasVectors: () => hasVectors };
  const program = await WebAssembly.instantiate(module, { ...goImports, kernels });
  if (hasVectors) await WebAssembly.instantiate(kernelBytes, { go: program.exports, kernels });
  return program;
}
