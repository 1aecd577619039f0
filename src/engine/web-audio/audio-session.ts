/** Only Safari has it. */
type SessionNavigator = Navigator & { audioSession?: { type: string } };

/**
 * Tells the system what the sound is for. An iPhone's silent switch mutes Web Audio unless the page asks for
 * `playback`, under which the microphone cannot be opened.
 */
export class AudioSession {
  private microphones = 0;

  /** Call it before the sound starts. */
  request(): void {
    const { audioSession } = navigator as SessionNavigator;
    if (audioSession) audioSession.type = this.microphones > 0 ? 'play-and-record' : 'playback';
  }

  /** Call it before asking for the microphone. Returns a function to call, once, when that is closed or refused. */
  allowMicrophone(): () => void {
    this.microphones++;
    this.request();
    return () => {
      this.microphones--;
      this.request();
    };
  }
}
