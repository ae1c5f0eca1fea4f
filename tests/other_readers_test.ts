// NumPy, VTK, meshio and Pillow read what we write.

import { assertEquals } from "@std/assert";
import * as S from "../mod.ts";
import { near } from "./support/assertions.ts";
import { execute, needing, succeed, testInFolder } from "./support/programs.ts";

const PYTHON = "/usr/bin/python3";
const probe = await execute(PYTHON, ["-c", "import numpy, meshio, vtk, PIL"]).catch(() => undefined);
const options = needing("Python with NumPy, meshio, VTK and Pillow", probe?.code === 0);
const python = async (code, cwd) =>
  JSON.parse(await succeed(PYTHON, ["-c", `import json, numpy as np\n${code}`], { cwd }));
const sample = (mesh) => new S.Simulation(mesh, { muS: ([x]) => x < 0.6 ? 0 : S.muB }).setSpins(S.random());

testInFolder("NumPy reads our NPY, and we read its", async (folder) => {
  const sim = sample(new S.CuboidMesh({ nx: 4, ny: 3, nz: 2 }));
  Deno.writeFileSync(`${folder}/m.npy`, S.writeNpy(sim));
  const values = await python(
    `m = np.load("m.npy")
np.save("0.npy", m.reshape(-1, 3).astype(">f8"))
np.save("1.npy", np.asfortranarray(m.reshape(2, 3, 4, 3)))
np.save("2.npy", m.astype("f4"))
with open("3.npy", "wb") as file: np.lib.format.write_array(file, m, (2, 0))
print(json.dumps(m.tolist()))`,
    folder,
  );
  assertEquals(values, [...sim.spins()]);
  for (const index of [0, 1, 2, 3]) {
    near(S.readNpy(Deno.readFileSync(`${folder}/${index}.npy`)), values, index === 2 ? 1e-7 : 0);
  }
}, options);

testInFolder("VTK and meshio read our VTK on every lattice", async (folder) => {
  for (
    const mesh of [
      new S.CuboidMesh({ nx: 4, ny: 3, nz: 2, dy: 2 }),
      new S.HexagonalMesh({ nx: 4, ny: 3, alignment: "square" }),
      new S.LatticeMesh({ ...S.kagome({ a: 1 }), nx: 3, ny: 2 }),
    ]
  ) {
    const sim = sample(mesh);
    Deno.writeFileSync(`${folder}/m.vtk`, S.writeVtk(sim));
    const [points, spins, occupied, byMeshio] = await python(
      `import meshio, vtk
reader = vtk.vtkDataSetReader()
reader.SetFileName("m.vtk")
reader.Update()
data = reader.GetOutput()
sites, fields = range(data.GetNumberOfPoints()), data.GetPointData()
print(json.dumps([[data.GetPoint(i) for i in sites], [fields.GetVectors().GetTuple(i) for i in sites],
    [fields.GetScalars().GetValue(i) for i in sites], meshio.read("m.vtk").point_data["m"].tolist()]))`,
      folder,
    );
    near(points, mesh.coordinates(), 1e-14);
    near([spins, byMeshio], [sim.spins(), sim.spins()], 0);
    assertEquals(occupied, [...sim.moments()].map(Math.sign));
  }
}, options);

testInFolder("Pillow finds the right colours in our PNG, and an XML parser the title in our SVG", async (folder) => {
  const spins = [1, 0, 0, -1, 0, 0, 0, 0, -1, 0, 0, 1], title = `<a> & "b"`;
  const sim = new S.Simulation(new S.CuboidMesh({ nx: 2, ny: 2 }), { muS: S.muB }).setSpins(spins);
  Deno.writeFileSync(`${folder}/m.png`, S.renderPng(sim, { colour: "direction", arrows: false, size: 200 }));
  Deno.writeTextFileSync(`${folder}/m.svg`, S.renderSvg(sim, { title }));
  const [colours, texts] = await python(
    `from PIL import Image
from xml.etree import ElementTree
Image.open("m.png").verify()
picture = Image.open("m.png")
print(json.dumps([[picture.getpixel((x, y)) for y in (170, 70) for x in (120, 220)], list(ElementTree.parse("m.svg").getroot().itertext())]))`,
    folder,
  );
  assertEquals(colours, [[255, 0, 0], [0, 255, 255], [0, 0, 0], [255, 255, 255]]);
  assertEquals(texts.includes(title), true);
}, options);
