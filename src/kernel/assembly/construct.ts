// AssemblyScript's `new`, without a collector: objects are laid end to end in a span that the host has cleared.
import { OBJECT, TOTAL_OVERHEAD } from 'rt/common';

let next: usize = 0;
let end: usize = 0;

export function constructIn(start: usize, bytes: usize): void {
  next = start;
  end = start + bytes;
}

/** Where the kernel's own data ends. */
export function firstFreeByte(): usize {
  return __heap_base;
}

/** The build puts this in the place of the runtime's `__new`. */
export function construct(size: usize, id: u32): usize {
  const pointer = (next + TOTAL_OVERHEAD + 15) & ~15;
  next = pointer + size;
  if (next > end) unreachable();
  const header = changetype<OBJECT>(pointer - TOTAL_OVERHEAD);
  header.rtId = id;
  header.rtSize = <u32>size;
  return pointer;
}
