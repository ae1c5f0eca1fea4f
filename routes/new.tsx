import type { JSX } from "preact";
import ProblemForm from "../islands/problem_form.tsx";
import type { Context } from "../lib/dashboard/server/http.ts";

export default function NewProblem({ url }: Context): JSX.Element {
  return <ProblemForm preset={url.searchParams.get("preset") ?? ""} from={url.searchParams.get("from") ?? ""} />;
}
