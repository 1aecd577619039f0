import { HEADROOM_BITS } from '../../instrument/portable/codes.ts';

/** One NCO at full scale has this peak in the mix. A power of two keeps its samples exact. */
export const MIX_FULL_SCALE = 1 / 2 ** HEADROOM_BITS;
