// scripts/build-kernel.mjs writes the file.

/** The compiled kernel's bytes, as the text that `decodeBinary` reads. */
export const BINARY: string;
/** By the number of each portable class, the offset in bytes of each of its fields of type `number`. */
export const FIELD_OFFSETS: Record<number, Record<string, number | undefined>>;
