// Takes the place of base/portable/int.ts in the kernel.
export type Int = i32;
