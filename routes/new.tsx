import type { JSX } from "preact";
import ProblemForm from "../islands/problem_form.tsx";
import type { Context } from "../lib/dashboard/server/http.ts";

export default function NewProblem({ url }: Context): JSX.Element {
  const [preset, from, frame] = ["preset", "from", "frame"].map((name) => url.searchParams.get(name) ?? "");
  return <ProblemForm {...{ preset, from, frame }} />;
}
