import type { JSX } from "preact";
import { useTheme } from "../lib/dashboard/browser/parts.tsx";

export default function ThemeSwitch(): JSX.Element {
  const other = useTheme() === "dark" ? "light" : "dark";
  const change = () => localStorage.setItem("theme", document.documentElement.dataset.theme = other);
  return <button type="button" class="quiet" onClick={change}>{other === "dark" ? "Dark" : "Light"} theme</button>;
}
