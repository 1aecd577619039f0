import { expect, test } from 'vitest';
import { simulateAd9837 } from '../../../src/index.ts';

const read = (text) =>
  simulateAd9837(text, { clock: 1e6, samples: 1 }).steps.map(({ at, word }) => [at, word]);
const OLD = 'Time [s],Packet ID,MOSI,MISO\r\n';
const TABLE = 'name,type,start_time,duration,"mosi","miso"\n';

/** Logic's older layout, with two bytes in each packet and the packets a millisecond apart. */
const bytes = (...cells) =>
  OLD + cells.map((cell, k) => `${-0.5 + (k >> 1) / 1000 + (k & 1) * 8e-6},${k >> 1},${cell},\r\n`).join('');

test.each([
  bytes('0x21', '0x00', '0x50', '0x22'),
  bytes(33, 0, 80, 34),
  bytes('0b  0010  0001', '0b  0000  0000', '0b  0101  0000', '0b  0010  0010'),
  bytes('!', "'0'", 'P', '"'),
  bytes('! (0x21)', "'0' (0x00)", 'P (0x50)', '" (0x22)'),
  `${OLD}2.5e-006,,0x2100,0x0000\n0.0010025,,0x5022,0x0000`,
  `${OLD}0,0,8448,0\n0.001,0,20514,0`,
  '\uFEFFTime [s];Packet ID;MOSI;MISO\n0,25;0;0x2100;\n0,251;1;0x5022;\n;;;',
  `${TABLE}"SPI","enable",0.9,2e-09,,\n"SPI","result",1,8e-06,0x21,0xFF\n"SPI","result",1.00001,8e-06,0x00,0xFF
"SPI","disable",1.0001,2e-09,,\n"Async Serial","data",1.0002,1e-3,,\n"SPI","enable",1.0009,2e-09,,
"SPI","result",1.001,8e-06,0x50,0xFF\n"SPI","result",1.00101,8e-06,0x22,0xFF`,
  `${TABLE}"SPI","result",2024-03-01T10:00:59.999500000+00:00,1e-5,0x2100,\n"SPI","result",2024-03-01T10:01:00.000500000+00:00,1e-5,0x5022,`,
])("Saleae's %j keeps its words and times", (text) => {
  expect(read(text)).toEqual([
    [0, 0x2100],
    [1000, 0x5022],
  ]);
});

test.each([
  'spi-1: 21\nspi-1: 00\nspi-1: 00\nspi-1: 28\n',
  'spi-1: 2100\nspi-1: 28',
  '2-36 spi-1: 21 00\n39-73 spi-1: 00 28',
  '4-20 SPI: MISO data: FF\n4-20 SPI: MOSI data: 21\n4-6 SPI: MOSI bits: 0\n20-36 SPI: MOSI data: 00\n2-36 SPI: MOSI transfers: 21 00\n41-57 SPI: MOSI data: 00\n57-73 SPI: MOSI data: 28',
  '2-36 SPI: MOSI transfer: "21 00 00 28"',
])("sigrok's %j keeps its words", (text) => {
  expect(read(text)).toEqual([
    [0, 0x2100],
    [0, 0x0028],
  ]);
});

test.each([
  [`${OLD}0,0,0x00,\n1,1,0x21,\n2,1,0x00,`, /line 2: .*lone byte/],
  [
    `${TABLE}SPI,result,0,0,0x21,\nSPI,disable,0,0,,\nSPI,enable,0,0,,\nSPI,result,0,0,0x00,`,
    /FSYNC must stay low/,
  ],
  [`${TABLE}A,result,0,0,0x2100,\nB,result,0,0,0x2100,`, /line 3: a second SPI analyser/],
  [`${OLD}0,0,0x210050C7,`, /8 or 16 bits/],
  [`${OLD}1,0,0x2100,\n0,1,0x2000,`, /line 3: times must not go back/],
  [`${OLD}soon,0,0x2100,`, /line 2: "soon" is not a time/],
  [`${OLD}0,0,0x2100,\n0.1,`, /line 3: .* no MOSI cell/],
  ['Time [s],SCLK,MOSI,FSYNC\n0,1,0,1\n1e-6,1,1,0', /not the raw channels/],
  [OLD, /no words/],
  ['spi-1: 21\nspi-1: 21 00', /line 1: .*lone byte/],
  ['spi-1: 1\nspi-1: 0', /-A spi=mosi-data/],
  ['4-20 SPI: MISO data: FF', /no "MOSI data" row/],
])('%j is refused', (text, reason) => {
  expect(() => read(text)).toThrow(reason);
});

test('a forgotten B28 is noticed although the words come one after another', () => {
  const text = `${OLD}0,0,0x0100,\n0.001,1,0x50C7,\n0.002,2,0x4001,\n0.003,3,0x0000,`;
  expect(simulateAd9837(text, { samples: 1 }).warnings).toEqual([expect.stringMatching(/set B28/)]);
});
