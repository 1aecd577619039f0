// Given an AudioContext, Tone opens the sound card as it is imported.
const { AudioContext: _, ...webAudio } = await import('node-web-audio-api').catch((cause) => {
  throw new Error(
    "node-web-audio-api did not load. On Linux it needs ALSA's library: `apt-get install libasound2`.",
    { cause },
  );
});
Object.assign(globalThis, webAudio, { window: globalThis, self: globalThis, isSecureContext: true });
