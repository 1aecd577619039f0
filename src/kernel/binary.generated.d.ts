/** The compiled kernel's bytes, as a JSON list. scripts/build-kernel.mjs writes the file. */
export const BINARY: string;
