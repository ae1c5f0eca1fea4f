// Runs before the page is drawn, so that it never flashes in the wrong theme.
{
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const apply = () =>
    document.documentElement.dataset.theme = localStorage.getItem("theme") ?? (dark.matches ? "dark" : "light");
  dark.addEventListener("change", apply);
  apply();
}

// The server has put the token in a cookie, so the address can be shown or copied without it.
{
  const address = new URL(location.href);
  if (address.searchParams.has("token")) {
    address.searchParams.delete("token");
    history.replaceState(null, "", address);
  }
}
