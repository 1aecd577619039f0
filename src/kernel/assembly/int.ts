// Takes the place of core/portable/int.ts in the kernel.
export type Int = i32;
