import type { JSX } from "preact";
import { shade } from "../../formats/pictures/colours.ts";
import { skyrmion } from "../../states.ts";

const rgb = (mz: number) => `rgb(${shade(mz)})`;

function Arrow({ x, y, u, v, colour }: { x: number; y: number; u: number; v: number; colour: string }): JSX.Element {
  const transform = `translate(${x} ${y}) rotate(${(Math.atan2(-v, u) * 180 / Math.PI).toFixed(1)}) scale(${
    Math.hypot(u, v).toFixed(2)
  })`;
  return <path transform={transform} fill={colour} d="M-.5-.06H.1V-.2L.5 0 .1.2V.06H-.5Z" />;
}

/** A sketch of a 360° wall, seen from the side. */
export function WallPicture(): JSX.Element {
  const turn = (x: number) => 2 * Math.atan(Math.exp((x + 2) / 1.1)) + 2 * Math.atan(Math.exp((x - 2) / 1.1));
  return (
    <svg viewBox="0 0 160 160" aria-hidden="true">
      {Array.from({ length: 13 }, (_, at) => at - 6).flatMap((x) =>
        [46, 80, 114].map((y) => (
          <Arrow
            key={`${x} ${y}`}
            x={80 + 11.5 * x}
            y={y}
            u={(22 - 8 * Math.sin(turn(x)) ** 2) * Math.sin(turn(x))}
            v={22 * Math.cos(turn(x))}
            colour={Math.abs(Math.cos(turn(x))) < 0.3 ? "#8b949e" : rgb(Math.cos(turn(x)))}
          />
        ))
      )}
    </svg>
  );
}

/** A sketch of a skyrmion in a disk, seen from above. */
export function SkyrmionPicture(): JSX.Element {
  const spinAt = skyrmion({ centre: [0, 0], radius: 36, width: 15 });
  const rings = [[20, 8], [36, 14], [52, 20]].flatMap(([r, count]) =>
    Array.from({ length: count }, (_, at) => [r, 2 * Math.PI * at / count])
  );
  return (
    <svg viewBox="-80 -80 160 160" aria-hidden="true">
      {Array.from({ length: 36 }, (_, at) => 72 - 2 * at).map((r) => (
        <circle key={r} r={r} fill={rgb(spinAt([r, 0, 0])[2])} />
      ))}
      {rings.map(([r, angle], at) => {
        const x = r * Math.cos(angle), y = r * Math.sin(angle), [u, v, mz] = spinAt([x, y, 0]);
        return <Arrow key={at} x={x} y={-y} u={16 * u} v={16 * v} colour={Math.abs(mz) > 0.6 ? "#fff" : "#16191d"} />;
      })}
    </svg>
  );
}
