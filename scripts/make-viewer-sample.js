// Writes samples/tour.bdb: two months of an invented probe that passes three moons of an invented planet.
// Usage, after `npm run build`: node scripts/make-viewer-sample.js
import { createEk } from 'ekernel';
import { seeded } from '../test/support/random.js';

const random = seeded(2034);
const [START, HOUR, DAY] = [Date.UTC(2034, 2, 1), 3_600_000, 86_400_000];
const FLYBYS = [
  { moon: 'Aster', day: 11.4, altitude: 1480 },
  { moon: 'Brume', day: 29.2, altitude: 310 },
  { moon: 'Cinder', day: 47.7, altitude: 925 },
];

/** For each subsystem: rows spread over the tour, rows around each flyby, and its commands with their descriptions. */
const SUBSYSTEMS = {
  CAMERA: [
    130,
    85,
    {
      MOSAIC: 'Take a colour mosaic of the lit side of @, with the frames overlapping by a tenth.',
      LIMB_SCAN: 'Scan the limb of @ for plumes, with long exposures at high phase angle.',
    },
  ],
  COMMS: [
    260,
    8,
    {
      DOWNLINK: 'Turn the high-gain antenna to Earth, and play back the recorder from the oldest file on.',
      RANGING: 'Answer ranging tones, to refine the orbit before the pass of @.',
    },
  ],
  ATTITUDE: [
    160,
    35,
    {
      SLEW: 'Turn the instrument deck towards @, keeping the radiators out of the Sun.',
      UNLOAD_WHEELS: 'Fire the thrusters to take momentum from the reaction wheels.',
    },
  ],
  SPECTROMETER: [
    60,
    55,
    {
      MAP: 'Map the surface of @ in the infrared, and look for fresh ice near the plumes.',
      CALIBRATE: 'Observe the calibration lamp and then dark sky.',
    },
  ],
  POWER: [
    130,
    6,
    {
      HEATER_ON: 'Warm the propellant lines. The flight software sheds this load if the bus sags.',
      CHARGE: 'Top up the battery for the eclipse behind @.',
    },
  ],
  RADAR: [0, 40, { SOUND: 'Sound the ice shell of @ along the ground track.' }],
};

const spread = (days) => (days * (random.int(-500, 500) + random.int(-500, 500) + random.int(-500, 500))) / 500;
const wrapped = (text) => text.match(/\S.{0,38}(?= |$)/g);

const activities = Object.entries(SUBSYSTEMS).flatMap(([SUBSYSTEM, [steady, busy, commands]]) => {
  const days = [
    ...Array.from({ length: steady }, () => random.int(0, 6000) / 100),
    ...FLYBYS.flatMap(({ day }) => Array.from({ length: busy }, () => day + spread(SUBSYSTEM === 'RADAR' ? 0.6 : 1.8))),
  ];
  return days.map((day) => {
    const [COMMAND, text] = random.pick(Object.entries(commands));
    const { moon } = FLYBYS.find((flyby) => day < flyby.day + 8) ?? FLYBYS.at(-1);
    const MEGABITS = ['ATTITUDE', 'POWER'].includes(SUBSYSTEM) ? null : random.int(8, 4000) / 4;
    const TIME = new Date(START + Math.round(day * 24) * HOUR + random.int(0, 3599) * 1000);
    return { TIME, SUBSYSTEM, COMMAND, MEGABITS, DESCRIPTION: wrapped(text.replace('@', moon)) };
  });
});

const out = await createEk(new URL('../samples/tour.bdb', import.meta.url), {
  internalName: 'An invented tour',
  comments: ['Invented data: the probe, the planet and its moons do not exist.'],
  overwrite: true,
});
await out
  .addTable('ACTIVITIES', {
    TIME: { type: 'time', indexed: true },
    SUBSYSTEM: { type: 'character', length: 12, indexed: true },
    COMMAND: { type: 'character' },
    MEGABITS: { type: 'double', nullable: true },
    DESCRIPTION: { type: 'character', length: 40, size: 'variable' },
  })
  .write(activities.sort((a, b) => a.TIME - b.TIME));
await out
  .addTable('FLYBYS', { MOON: { type: 'character' }, CLOSEST: { type: 'time' }, ALTITUDE_KM: { type: 'integer' } })
  .write(
    FLYBYS.map(({ moon, day, altitude }) => ({
      MOON: moon,
      CLOSEST: new Date(START + day * DAY),
      ALTITUDE_KM: altitude,
    })),
  );
await out.close();
