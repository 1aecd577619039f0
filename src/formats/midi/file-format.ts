/** The byte that opens a meta event in a track. */
export const META = 0xff;
export const Meta = { deviceName: 0x09, port: 0x21, endOfTrack: 0x2f, tempo: 0x51 };
/** 120 beats a minute, until a file sets its tempo. */
export const DEFAULT_BEAT_MICROSECONDS = 500_000;
