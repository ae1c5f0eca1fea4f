import { toBase64 } from "../bytes.ts";
import { encodePng } from "./png.ts";
import { DASH, INK, type Mark, piecesOf, type Scene, type TextMark } from "./scene.ts";

const short = (value: number) => Number(value.toFixed(2));

const escaped = (text: string) => text.replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Shifts by `dy`, since not all readers know `baseline-shift`. */
function spans({ text, size }: TextMark): string {
  let offset = 0;
  return piecesOf(text).map(({ text, rise }) => {
    const dy = size * [0.22, 0, -0.38][rise + 1] - offset;
    offset += dy;
    if (rise === 0 && dy === 0) return escaped(text);
    return `<tspan dy="${short(dy)}" font-size="${short(rise ? 0.75 * size : size)}">${escaped(text)}</tspan>`;
  }).join("");
}

function element(mark: Mark): string {
  if (mark.kind === "image") {
    const { x, y, bitmap, density = 1 } = mark;
    const size = `width="${short(bitmap.width / density)}" height="${short(bitmap.height / density)}"`;
    const source = `data:image/png;base64,${toBase64(encodePng(bitmap))}`;
    return `<image x="${x}" y="${y}" ${size} image-rendering="pixelated" href="${source}"/>`;
  }
  if (mark.kind === "text") {
    const place = `translate(${short(mark.x)} ${short(mark.y)})${mark.turned ? " rotate(-90)" : ""}`;
    return `<text transform="${place}" font-size="${mark.size}" text-anchor="${mark.anchor}">${spans(mark)}</text>`;
  }
  const points = mark.points.map(short).join(" "), colour = `rgb(${mark.colour})`;
  if (mark.kind === "triangle") return `<polygon points="${points}" fill="${colour}"/>`;
  const ends = mark.dashed ? `stroke-dasharray="${DASH}"` : `stroke-linecap="round"`;
  return `<polyline points="${points}" fill="none" stroke="${colour}" stroke-width="${short(mark.width)}" ${ends}/>`;
}

/** `millimetres` is its width on paper. */
export function toSvg({ width, height, marks }: Scene, millimetres?: number): string {
  const [across, down] = [width, height].map((side) => millimetres ? `${short(millimetres * side / width)}mm` : side);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${across}" height="${down}" viewBox="0 0 ${width} ${height}"` +
    ` font-family="Helvetica, Arial, sans-serif" fill="rgb(${INK})" stroke-linejoin="round">`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ...marks.filter((mark) => mark.kind !== "text" || mark.text).map(element),
    "</svg>\n",
  ].join("\n");
}
