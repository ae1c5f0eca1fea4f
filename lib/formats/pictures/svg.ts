import { toBase64 } from "../bytes.ts";
import { encodePng } from "./png.ts";
import { DASH, INK, type Mark, type Scene } from "./scene.ts";

const short = (value: number) => Number(value.toFixed(2));

function element(mark: Mark): string {
  if (mark.kind === "image") {
    const { x, y, bitmap } = mark, source = `data:image/png;base64,${toBase64(encodePng(bitmap))}`;
    return `<image x="${x}" y="${y}" width="${bitmap.width}" height="${bitmap.height}" image-rendering="pixelated" href="${source}"/>`;
  }
  if (mark.kind === "text") {
    const place = `translate(${short(mark.x)} ${short(mark.y)})${mark.turned ? " rotate(-90)" : ""}`;
    const text = mark.text.replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
    return `<text transform="${place}" font-size="${mark.size}" text-anchor="${mark.anchor}">${text}</text>`;
  }
  const points = mark.points.map(short).join(" "), colour = `rgb(${mark.colour})`;
  if (mark.kind === "triangle") return `<polygon points="${points}" fill="${colour}"/>`;
  const ends = mark.dashed ? `stroke-dasharray="${DASH}"` : `stroke-linecap="round"`;
  return `<polyline points="${points}" fill="none" stroke="${colour}" stroke-width="${short(mark.width)}" ${ends}/>`;
}

export function toSvg({ width, height, marks }: Scene): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` +
    ` font-family="Helvetica, Arial, sans-serif" fill="rgb(${INK})" stroke-linejoin="round">`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ...marks.filter((mark) => mark.kind !== "text" || mark.text).map(element),
    "</svg>\n",
  ].join("\n");
}
