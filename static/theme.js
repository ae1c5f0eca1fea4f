// Runs before the page is drawn, so that it never flashes in the wrong theme.
{
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const apply = () =>
    document.documentElement.dataset.theme = localStorage.getItem("theme") ?? (dark.matches ? "dark" : "light");
  dark.addEventListener("change", apply);
  apply();
}
