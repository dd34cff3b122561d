// build/engine.js writes this module.

/** The engine and every shipped model, by file name. */
export const files: Map<string, URL>;

/** Returns Go's runtime for one program, which finds `host` among its globals. */
export function newGo(host: object): {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
};
