export const Status = { noteOff: 0x80, noteOn: 0x90, control: 0xb0, bend: 0xe0 };

export interface Song {
  /** In order of time. */
  messages: { seconds: number; bytes: number[] }[];
  seconds: number;
}
