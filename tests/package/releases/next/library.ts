// What has been added to this entry since 1.1.0.
import { type ControlWords, Nco, type NcoSettings } from 'phasewheel';
import { equal } from '../checks.js';

const settings: Partial<NcoSettings> = { accumulatorBits: 8, phaseBits: 4, amplitudeBits: 4 };
const quarterTurns: ControlWords = { fcw: 64 };
const nco: Nco = new Nco(settings);
nco.write(quarterTurns);
nco.step();
const sample: number[] = [nco.cos, nco.sin, new Nco().cos];
equal(sample, [7, 0, 0]);

const [integers, floats] = [new Int32Array(2), new Float32Array(2)];
nco.fill(integers, floats);
equal([...integers, ...floats], [0, -7, 0.875, 0]);
nco.fill(null, integers);
nco.fill(floats, null);
equal([...integers, ...floats], [-7, 0, 0, -0.875]);

const iq = Float32Array.of(8, 0);
nco.write({ fcw: 0, pcw: 64, acw: 65_536, reset: true });
nco.mixDown(iq);
equal([...iq], [0, -7]);
nco.mixUp(iq);
equal([...iq], [6.125, 0]);
